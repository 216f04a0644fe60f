package dev.riffle.oracle;

import dev.riffle.row.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Compares Riffle's rows with DuckDB's, and says how they differ. */
public final class RowDiff {
    private static final double RELATIVE_TOLERANCE = 1e-9;
    // Terms that cancel leave a rounding error that is not small beside their sum.
    private static final double ABSOLUTE_TOLERANCE = 1e-11;
    private static final int MAX_SHOWN = 4;

    private RowDiff() {}

    /** Doubles agree to nine digits, exact numbers by value, and anything else by class and value. */
    public static boolean same(Object expected, Object actual) {
        if (expected instanceof Double first && actual instanceof Double second) {
            return Math.abs(first - second) <= RELATIVE_TOLERANCE * Math.abs(first) + ABSOLUTE_TOLERANCE;
        }
        // DuckDB's HUGEINT, the type of a sum, is a decimal in Riffle.
        if (expected instanceof BigDecimal first && actual instanceof BigDecimal second) {
            return first.compareTo(second) == 0;
        }
        return Objects.equals(expected, actual);
    }

    /** The first differences between two lists of rows in the same order, or nothing if they agree. */
    public static Optional<String> between(List<List<Object>> expected, List<List<Object>> actual) {
        List<String> lines = new ArrayList<>();
        if (expected.size() != actual.size()) {
            lines.add("  DuckDB has " + expected.size() + " rows and Riffle " + actual.size());
        }
        for (int i = 0; i < Math.max(expected.size(), actual.size()) && lines.size() < MAX_SHOWN; i++) {
            List<Object> first = i < expected.size() ? expected.get(i) : List.of();
            List<Object> second = i < actual.size() ? actual.get(i) : List.of();
            if (!sameRow(first, second)) {
                lines.add("  row " + i + "  DuckDB " + show(first) + "\n" + " ".repeat(("  row " + i).length())
                        + "  Riffle " + show(second));
            }
        }
        return lines.isEmpty() ? Optional.empty() : Optional.of(String.join("\n", lines));
    }

    /** The same for rows in any order, when it is not known which columns identify one. */
    public static Optional<String> unordered(List<List<Object>> expected, List<List<Object>> actual) {
        List<List<Object>> missing = new ArrayList<>();
        List<List<Object>> extra = new ArrayList<>(actual);
        for (List<Object> row : expected) {
            extra.stream()
                    .filter(other -> sameRow(row, other))
                    .findFirst()
                    .ifPresentOrElse(extra::remove, () -> missing.add(row));
        }
        return between(missing, extra);
    }

    private static boolean sameRow(List<Object> expected, List<Object> actual) {
        return expected.size() == actual.size()
                && IntStream.range(0, expected.size())
                        .allMatch(column -> same(expected.get(column), actual.get(column)));
    }

    /** The rows in the order of their first columns. */
    public static List<List<Object>> sorted(List<List<Object>> rows, int keyColumns) {
        Comparator<List<Object>> order = Comparator.comparingInt(unused -> 0);
        for (int i = 0; i < keyColumns; i++) {
            int column = i;
            order = order.thenComparing(row -> row.get(column), Comparator.nullsLast(Values::compare));
        }
        return rows.stream().sorted(order).toList();
    }

    static String show(List<Object> row) {
        return row.stream()
                .map(value -> value instanceof String
                        ? DuckDb.quote(value)
                        : value instanceof Double ? value + "d" : String.valueOf(value))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
