package dev.riffle.structure;

import dev.riffle.cell.Cell;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Shares out an amount by weight among takers that each have a limit. What one cannot take goes to the others. */
public final class WaterLevel {
    private WaterLevel() {}

    /** The level c at which the sum of min(limit, c × weight) is the amount; infinite if the limits sum to less. */
    public static double of(double[] limits, double[] weights, double amount) {
        double level = 0;
        // Each round fills the takers that the last level covers, so the level only rises.
        while (true) {
            double left = amount;
            double open = 0;
            for (int i = 0; i < limits.length; i++) {
                if (weights[i] > 0 && limits[i] <= level * weights[i]) {
                    left -= limits[i];
                } else if (weights[i] > 0) {
                    open += weights[i];
                }
            }
            if (open == 0) {
                return Double.POSITIVE_INFINITY;
            }
            if (!(left / open > level)) {
                return level;
            }
            level = left / open;
        }
    }

    /** The level at which equal takers share the amount. It is at most the amount. */
    static double equal(long[] limits, double amount) {
        double[] weights = new double[limits.length];
        Arrays.fill(weights, 1);
        return Math.min(amount, of(Arrays.stream(limits).asDoubleStream().toArray(), weights, amount));
    }

    /** The factor c at which sampling each cell at the rate c × its size takes this many rows. */
    public static double proportional(List<Cell> cells, ToDoubleFunction<Cell> size, double rows) {
        return of(
                cells.stream().mapToDouble(cell -> (double) cell.rows()).toArray(),
                cells.stream()
                        .mapToDouble(cell -> cell.rows() * size.applyAsDouble(cell))
                        .toArray(),
                rows);
    }
}
