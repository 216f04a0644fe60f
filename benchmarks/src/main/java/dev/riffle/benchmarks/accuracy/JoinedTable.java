package dev.riffle.benchmarks.accuracy;

import dev.riffle.benchmarks.trial.Table;
import dev.riffle.testing.fixture.Zipf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * TPC-H's line items joined to their orders, customers, parts and suppliers, without the columns that are nearly unique. As in
 * the skewed generator of Chaudhuri and Narasayya, every choice that TPC-H makes evenly follows Zipf's law, foreign keys too.
 */
final class JoinedTable {
    static final List<String> COLUMNS = List.of(
            "line",
            "quantity",
            "discount",
            "tax",
            "instruction",
            "shipmode",
            "shipped",
            "committed",
            "received",
            "flag",
            "line_status",
            "ordered",
            "priority",
            "clerk",
            "segment",
            "customer_nation",
            "customer_region",
            "maker",
            "brand",
            "part_type",
            "part_size",
            "container",
            "supplier_nation",
            "supplier_region");

    private static final int ORDER_DAYS = 2406;
    /** The day by which TPC-H tells open lines from those that were shipped or returned. */
    private static final int TODAY = 1263;

    private static final int SUPPLIERS_OF_A_PART = 4;

    private JoinedTable() {}

    static Table of(int lines, double skew) {
        UniformRandomProvider random = Table.random(lines);
        Map<Integer, IntSupplier> laws = new HashMap<>();
        IntUnaryOperator pick = values -> laws.computeIfAbsent(values, absent -> Zipf.of(random, values, skew))
                .getAsInt();
        int[][] customers = dimension(lines / 40, pick, 5, 25);
        int[][] parts = dimension(lines / 30, pick, 5, 5, 150, 50, 40);
        int[][] suppliers = dimension(lines / 600, pick, 25);
        List<long[]> rows = new ArrayList<>();
        while (rows.size() < lines) {
            int[] customer = customers[pick.applyAsInt(customers.length)];
            int ordered = pick.applyAsInt(ORDER_DAYS);
            int priority = pick.applyAsInt(5);
            int clerk = pick.applyAsInt(1000);
            for (int line = 0, last = pick.applyAsInt(7); line <= last && rows.size() < lines; line++) {
                int key = pick.applyAsInt(parts.length);
                int[] part = parts[key];
                int[] supplier = suppliers[
                        (key + pick.applyAsInt(SUPPLIERS_OF_A_PART) * (suppliers.length / SUPPLIERS_OF_A_PART))
                                % suppliers.length];
                int shipped = ordered + 1 + pick.applyAsInt(121);
                int received = shipped + 1 + pick.applyAsInt(30);
                rows.add(new long[] {
                    line,
                    pick.applyAsInt(50),
                    pick.applyAsInt(11),
                    pick.applyAsInt(9),
                    pick.applyAsInt(4),
                    pick.applyAsInt(7),
                    shipped,
                    ordered + 30L + pick.applyAsInt(61),
                    received,
                    received > TODAY ? 2 : pick.applyAsInt(2),
                    shipped > TODAY ? 1 : 0,
                    ordered,
                    priority,
                    clerk,
                    customer[0],
                    customer[1],
                    customer[1] % 5,
                    part[0],
                    5L * part[0] + part[1],
                    part[2],
                    part[3],
                    part[4],
                    supplier[0],
                    supplier[0] % 5
                });
            }
        }
        return Table.of(COLUMNS, rows);
    }

    private static int[][] dimension(int rows, IntUnaryOperator pick, int... values) {
        return Stream.generate(() -> Arrays.stream(values).map(pick).toArray())
                .limit(Math.max(1, rows))
                .toArray(int[][]::new);
    }
}
