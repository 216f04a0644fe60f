package dev.riffle.estimate;

import java.util.Arrays;
import java.util.IdentityHashMap;

/** Every so many of the donors, gathered once for all the groups that look at them. Not thread-safe. */
final class Donors {
    /** The steps that donors would make in a group, and the shares of them that lie beyond its own values. */
    record Donated(double up, double down, double shareAbove, double shareBelow) {
        static final Donated NOTHING = new Donated(0, 0, 0, 0);
    }

    private final int[] rows;
    private final double[] weights;
    private final IdentityHashMap<double[], double[]> gathered = new IdentityHashMap<>();
    private final double[] sums;
    private final double[] sizes;

    Donors(int[] all, int most, double[] weightOfRow) {
        int stride = 1 + all.length / most;
        rows = new int[(all.length + stride - 1) / stride];
        Arrays.setAll(rows, i -> all[i * stride]);
        weights = gather(weightOfRow);
        sums = new double[rows.length];
        sizes = new double[rows.length];
    }

    /** No donor counts for more than {@code mostWeight}. */
    Donated to(Linear.Term[] terms, double mostWeight, Steps own) {
        combine(terms);
        long above = 0;
        long below = 0;
        for (int i = 0; i < sums.length; i++) {
            sizes[i] = Math.min(weights[i], mostWeight);
        }
        for (double value : sums) {
            // By their signs, in place of branches that are hard to guess.
            above += Double.doubleToRawLongBits(own.greatest - value + 0.0) >>> 63;
            below += Double.doubleToRawLongBits(value - own.least + 0.0) >>> 63;
        }
        Steps steps = new Steps();
        steps.add(sums, sizes, 0, sums.length);
        return new Donated(steps.up(), steps.down(), (double) above / sums.length, (double) below / sums.length);
    }

    private void combine(Linear.Term[] terms) {
        Arrays.fill(sums, 0);
        Arrays.fill(sizes, 0);
        for (Linear.Term term : terms) {
            RowSums.addParts(values(term.residuals()), term.factor(), sums, sizes, sums.length);
        }
        if (terms.length > 1) {
            RowSums.dropRounding(sums, sizes, sums.length);
        }
    }

    private double[] values(Residuals residuals) {
        double[] values = residuals.isPlain() ? gathered.get(residuals.values) : null;
        if (values == null) {
            values = new double[rows.length];
            residuals.values(rows, rows.length, values);
            if (residuals.isPlain()) {
                gathered.put(residuals.values, values);
            }
        }
        return values;
    }

    private double[] gather(double[] ofRow) {
        double[] some = new double[rows.length];
        Arrays.setAll(some, i -> ofRow[rows[i]]);
        return some;
    }
}
