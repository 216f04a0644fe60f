package dev.riffle.benchmarks.trial;

import java.util.BitSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A predicate on one column, which NULL never satisfies. */
public final class Filter {
    private final int column;
    private final long low;
    private final long high;
    private final @Nullable BitSet values;

    private Filter(int column, long low, long high, @Nullable BitSet values) {
        this.column = column;
        this.low = low;
        this.high = high;
        this.values = values;
    }

    public static Filter between(int column, long low, long high) {
        return new Filter(column, low, high, null);
    }

    public static Filter in(int column, int... values) {
        BitSet set = new BitSet();
        for (int value : values) {
            set.set(value);
        }
        return new Filter(column, 0, set.length(), set);
    }

    boolean test(long[] row) {
        long value = row[column];
        return value >= low && value <= high && (values == null || values.get((int) value));
    }

    String sql(Table table) {
        return table.columns().get(column)
                + (values == null
                        ? " BETWEEN " + low + " AND " + high
                        : values.stream().mapToObj(String::valueOf).collect(Collectors.joining(", ", " IN (", ")")));
    }
}
