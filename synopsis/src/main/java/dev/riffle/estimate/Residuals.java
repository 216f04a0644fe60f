package dev.riffle.estimate;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the error of one estimated total is made of. Its variance is the sum of w(w − 1)e² over the sample rows, where w
 * is a row's weight and e its residual. The rest describes rows that the sample may have missed.
 */
public final class Residuals {
    /** The sample rows that match. */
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

    int[] rows = {};
    double[] errors = {};
    int size;

    private final double @Nullable [] values;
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

    /** The same, times a factor, for every so many of these rows. */
    void values(int[] chosen, int stride, int count, double factor, double[] out) {
        if (function == null && values != null) {
            for (int i = 0; i < count; i++) {
                out[i] = factor * values[chosen[i * stride]];
            }
        } else {
            for (int i = 0; i < count; i++) {
                out[i] = factor * value(chosen[i * stride]);
            }
        }
    }

    public void allowFor(Intervals.Margins hiddenValues) {
        hidden = hiddenValues;
    }

    public void reserve(int more) {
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
