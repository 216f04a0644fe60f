package dev.riffle.benchmarks.trial;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Rows of whole numbers, made anew on each scan so that a table need not fit in memory. Every scan gives the same rows.
 */
public record Table(List<String> columns, long rows, Source source) {
    public static final long NULL = Long.MIN_VALUE;

    /** Starts a scan. */
    @FunctionalInterface
    public interface Source {
        Generator start(UniformRandomProvider random);
    }

    /** Makes the row at each position in turn. Whoever gets a row may keep it, and does not change it. */
    @FunctionalInterface
    public interface Generator {
        long[] row(long position);
    }

    public static UniformRandomProvider random(long seed) {
        return RandomSource.XO_SHI_RO_256_PP.create(seed);
    }

    public int column(String name) {
        if (!columns.contains(name)) {
            throw new IllegalArgumentException("No column " + name + " among " + columns);
        }
        return columns.indexOf(name);
    }

    public void scan(Consumer<long[]> visitor) {
        Generator generator = source.start(random(columns.hashCode()));
        for (long position = 0; position < rows; position++) {
            visitor.accept(generator.row(position));
        }
    }

    public List<long[]> list() {
        return LongStream.range(0, rows)
                .mapToObj(source.start(random(columns.hashCode()))::row)
                .toList();
    }

    /** The same table on the heap, for rows that are slow to make. */
    public Table held() {
        return of(columns, list());
    }

    public static Table of(List<String> columns, List<long[]> rows) {
        return new Table(columns, rows.size(), random -> position -> rows.get((int) position));
    }
}
