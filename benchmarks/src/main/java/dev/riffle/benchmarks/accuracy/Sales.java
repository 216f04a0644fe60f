package dev.riffle.benchmarks.accuracy;

import dev.riffle.benchmarks.trial.Filter;
import dev.riffle.benchmarks.trial.Table;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.LogNormalSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Streams of sales, in the shapes that make sampling hard. {@code cost} is distributed as {@code amount} is. */
enum Sales {
    /** Log-normal amounts. */
    STEADY("Steady"),
    /** One amount in 500 is about a thousand times the others, and one in 20 is a refund. */
    HEAVY("Heavy-tailed"),
    /** As HEAVY, with a fifth of every column NULL. */
    NULLS("With nulls"),
    /** As HEAVY, arriving in rising order of amount. */
    SORTED("Sorted by amount"),
    /** As HEAVY, while amounts grow a hundredfold and the large stores become the small ones. */
    DRIFTING("Drifting"),
    /** As HEAVY, with the first 3% of amounts a thousand times larger. */
    BURST("Early burst");

    static final List<String> COLUMNS =
            List.of("sold", "weight", "store", "brand", "customer", "region", "amount", "units", "cost");
    static final int SOLD = 0;
    static final int WEIGHT = 1;
    static final int STORE = 2;
    static final int BRAND = 3;
    static final int CUSTOMER = 4;
    static final int REGION = 5;
    static final int AMOUNT = 6;
    static final int UNITS = 7;
    static final int COST = 8;
    static final String STRUCTURES = """
            measures: [amount]
            index: [sold, weight]
            small_groups: [brand]
            strata: [store]
            """;

    // The columns sold, weight and customer each run from 0 to this.
    private static final int SPAN = 100_000;
    private static final int STORES = 40;

    private final String label;

    Sales(String label) {
        this.label = label;
    }

    String label() {
        return label;
    }

    /** A range at a random place that takes this share of the values of sold, weight or customer. */
    static Filter range(int column, double share, UniformRandomProvider random) {
        long width = Math.max(1, Math.round(share * SPAN));
        long low = random.nextLong(SPAN - width + 1);
        return Filter.between(column, low, low + width - 1);
    }

    Table table(int rows) {
        Table table = new Table(COLUMNS, rows, random -> generator(rows, random));
        return this == SORTED
                ? Table.of(
                        COLUMNS,
                        table.list().stream()
                                .sorted(Comparator.comparingLong(row -> row[AMOUNT]))
                                .toList())
                : table.held();
    }

    private Table.Generator generator(int rows, UniformRandomProvider random) {
        IntSupplier store = Zipf.of(random, STORES, 1);
        IntSupplier brand = Zipf.of(random, 60, 2);
        ContinuousSampler spread = LogNormalSampler.of(ZigguratSampler.NormalizedGaussian.of(random), 0, 1);
        return position -> {
            double progress = position / (double) rows;
            // Sales bunch within each of 100 days, and light goods are commoner, so no cell is filled evenly.
            double day = 100 * progress;
            long[] row = {
                (long) ((Math.floor(day) + Math.sqrt(day % 1)) / 100 * SPAN),
                (long) (Math.pow(random.nextDouble(), 2) * SPAN),
                (store.getAsInt() + (this == DRIFTING ? (int) (progress * STORES) : 0)) % STORES,
                brand.getAsInt(),
                random.nextInt(SPAN),
                random.nextInt(20),
                amount(progress, spread, random),
                random.nextInt(1, 13),
                amount(progress, spread, random)
            };
            for (int column = 0; this == NULLS && column < row.length; column++) {
                row[column] = random.nextInt(5) == 0 ? Table.NULL : row[column];
            }
            return row;
        };
    }

    private long amount(double progress, ContinuousSampler spread, UniformRandomProvider random) {
        double amount = 2000 * spread.sample();
        if (this != STEADY) {
            amount *= random.nextInt(500) == 0 ? 1000 : 1;
            amount *= random.nextInt(20) == 0 ? -1 : 1;
            amount *= this == DRIFTING ? Math.pow(100, progress) : 1;
            amount *= this == BURST && progress < 0.03 ? 1000 : 1;
        }
        return Math.round(amount);
    }
}
