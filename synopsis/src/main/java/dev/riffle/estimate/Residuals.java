package dev.riffle.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the error of one estimated total is made of. Its variance is the sum of w(w − 1)e² over the sample rows, where w
 * is a row's weight and e its residual. The rest describes rows that the sample may have missed.
 */
public final class Residuals {
    /**
     * The rows from one number to another, of which each has the residual: its value if it matches, less β x (1 + height).
     * Null stands for an x of 1, or for no height.
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Even(int from, int to, double beta, double @Nullable [] x, double @Nullable [] heights) {}

    /** The sample rows that match, rising. */
    final int[] matches;

    final int[] donors;
    /** The least and the most that one unseen row can add. */
    final double lowest;

    final double highest;
    /** The highest weight that an unseen row would have had. */
    final double weight;
    /** The part of an unseen row's value that the estimate lacks if the row matches. */
    double lacking = 1;
    /** The part that the estimate has wrongly counted if it does not. */
    double assumed;
    /**
     * The part of the variance that is left once the rows' places in their cells are allowed for. The step of a row that the sample missed shrinks with it.
     */
    double unexplained = 1;

    /** How far values that are unlike any in the sample may move the total. */
    Intervals.Margins hidden = new Intervals.Margins(0, 0);

    final List<Even> evens = new ArrayList<>(0);

    // The other rows that have residuals.
    int[] rows = {};
    double[] errors = {};
    int size;

    final double @Nullable [] values;
    private final @Nullable IntToDoubleFunction function;

    /** A row's {@link #value} is the function's, or else the array's, or else 1. */
    public Residuals(
            double @Nullable [] values,
            @Nullable IntToDoubleFunction function,
            int[] matches,
            int[] donors,
            double lowest,
            double highest,
            double weight) {
        this.values = values;
        this.function = function;
        this.matches = matches;
        this.donors = donors;
        this.lowest = lowest;
        this.highest = highest;
        this.weight = weight;
    }

    /** What a sample row would add to the total if it matched. */
    public double value(int row) {
        return function != null ? function.applyAsDouble(row) : values == null ? 1 : values[row];
    }

    /** The same for the first so many of these rows. */
    void values(int[] chosen, int count, double[] out) {
        if (function != null) {
            for (int i = 0; i < count; i++) {
                out[i] = function.applyAsDouble(chosen[i]);
            }
        } else if (values != null) {
            for (int i = 0; i < count; i++) {
                out[i] = values[chosen[i]];
            }
        } else {
            Arrays.fill(out, 0, count, 1);
        }
    }

    /** Whether its values are the same for every group. */
    boolean isPlain() {
        return function == null;
    }

    /** Adds the residuals of those of an even's rows that lie from one number to another, times a factor, from the start of an array. */
    void addTo(double[] sums, Even even, int from, int to, double factor) {
        int first = Math.max(from, even.from);
        int end = Math.min(to, even.to);
        double beta = factor * even.beta;
        for (int row = first; row < end; row++) {
            sums[row - from] -=
                    beta * (even.x == null ? 1 : even.x[row]) * (even.heights == null ? 1 : 1 + even.heights[row]);
        }
        int found = Arrays.binarySearch(matches, first);
        for (int i = found < 0 ? -found - 1 : found; i < matches.length && matches[i] < end; i++) {
            sums[matches[i] - from] += factor * (values == null ? 1 : values[matches[i]]);
        }
    }

    public void allowFor(Intervals.Margins hiddenValues) {
        hidden = hiddenValues;
    }

    public void reserve(int more) {
        if (more == 0) {
            return;
        }
        rows = Arrays.copyOf(rows, size + more);
        errors = Arrays.copyOf(errors, size + more);
    }

    public void add(int row, double error) {
        if (size == rows.length) {
            reserve(size + 8);
        }
        rows[size] = row;
        errors[size++] = error;
    }
}
