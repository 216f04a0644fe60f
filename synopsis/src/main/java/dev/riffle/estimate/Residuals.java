package dev.riffle.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * What the error of one estimated total is made of. Its variance is the sum of w(w − 1)e² over the sample rows, where w
 * is a row's weight and e its residual. The rest describes rows that the sample may have missed.
 */
final class Residuals {
    /** What a sample row would add to the total if it matched. */
    final IntToDoubleFunction value;
    /** The places of the sample rows that do match. */
    final List<Integer> matches;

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

    int[] rows = new int[8];
    double[] errors = new double[8];
    int size;

    Residuals(
            IntToDoubleFunction value,
            List<Integer> matches,
            int[] donors,
            double lowest,
            double highest,
            double weight) {
        this.value = value;
        this.matches = matches;
        this.donors = donors;
        this.lowest = lowest;
        this.highest = highest;
        this.weight = weight;
    }

    void add(int row, double error) {
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, 2 * size);
            errors = Arrays.copyOf(errors, 2 * size);
        }
        rows[size] = row;
        errors[size++] = error;
    }
}
