package dev.riffle.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.block.Snapshot;
import dev.riffle.cell.Moments;
import dev.riffle.query.QueryEngine;
import dev.riffle.row.Row;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.Sales;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Over many seeds, the mean of each estimate lies within sampling noise of the truth, on either side. */
@Tag("slow")
class BiasTest {
    private static final int SEEDS = 150;
    private static final String PERIOD =
            "sold BETWEEN TIMESTAMP '2024-01-20 05:00:00' AND TIMESTAMP '2024-04-02 17:00:00'";
    private static final List<String> QUERIES = List.of(
            "SELECT COUNT(*) FROM sales WHERE " + PERIOD + " AND weight BETWEEN 0.7 AND 2.3",
            "SELECT SUM(amount) FROM sales WHERE " + PERIOD + " AND weight > 1.1",
            "SELECT SUM(amount) FROM sales WHERE product % 3 = 1",
            "SELECT AVG(units) FROM sales WHERE product < 5",
            "SELECT SUM(discount) FROM sales",
            "SELECT COUNT(*) FROM sales WHERE store = 's9' AND discount = 0",
            "SELECT SUM(units) FROM sales WHERE channel = 'phone' AND product > 3",
            "SELECT COUNT(*) FROM sales WHERE amount > 70 AND product > 2",
            "SELECT SUM(amount) FROM sales WHERE product > 4 WITH ROWS 150",
            "SELECT COUNT(*) FROM sales WHERE product > 9 WITH ERROR 0.2",
            "SELECT SUM(units) FROM sales WHERE product > 2 WITH ERROR 0.2");

    @ParameterizedTest
    @EnumSource(names = {"NULLS", "DRIFTING"})
    void estimatesCentreOnTheTruth(Sales kind) throws SQLException {
        List<Row> rows = kind.rows(5000);
        Map<String, Moments> estimates = new LinkedHashMap<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            Snapshot snapshot = Sales.snapshot(rows, Sales.STRUCTURES, 500, seed);
            QueryEngine engine = new QueryEngine(1 << 24);
            for (String sql : QUERIES) {
                estimates.merge(
                        sql,
                        Moments.of(
                                engine.query(sql, name -> snapshot, null)
                                        .estimate(0, 0)
                                        .doubleValue(),
                                1),
                        Moments::plus);
            }
        }
        try (Truth truth = new Truth(rows)) {
            estimates.forEach((sql, moments) -> {
                assertThat(moments.deviation()).as("the spread of %s", sql).isPositive();
                double standardErrors = (moments.mean() - truth.number(sql)) / (moments.deviation() / Math.sqrt(SEEDS));
                assertThat(standardErrors).as("the bias of %s", sql).isBetween(-3.3, 3.3);
            });
        }
    }
}
