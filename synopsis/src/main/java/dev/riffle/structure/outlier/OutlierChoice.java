package dev.riffle.structure.outlier;

import dev.riffle.cell.Moments;
import java.util.Arrays;

/**
 * How many of the smallest and of the largest candidates to keep as outliers. For τ outliers the best set is some from
 * each end, chosen to minimise the standard deviation S of the rest, and given m rows of space τ minimises S / √(m − τ).
 */
record OutlierChoice(int smallest, int largest) {
    /**
     * @param candidates in rising order
     * @param others the values that are no longer candidates
     * @param space m, the rows for outliers and sample together
     * @param most the limit of τ
     */
    static OutlierChoice best(double[] candidates, Moments others, double space, int most) {
        Rest rest = new Rest(candidates, others);
        int limit = (int) Math.min(Math.min(most, candidates.length), Math.ceil(space) - 1);
        // Taking the value further from the mean, one at a time, finds τ in linear time.
        int best = 0;
        double bestError = rest.variance(0, 0) / space;
        for (int low = 0, high = 0; low + high < limit; ) {
            if (rest.variance(low + 1, high) < rest.variance(low, high + 1)) {
                low++;
            } else {
                high++;
            }
            double error = rest.variance(low, high) / (space - low - high);
            if (error < bestError) {
                bestError = error;
                best = low + high;
            }
        }
        return rest.split(best);
    }

    /** The values that are left when some are taken from each end. */
    private static final class Rest {
        private final Moments others;
        private final double centre;
        // Sums of deviations from the centre, run outward from it so that a huge value swamps no smaller one.
        private final double[] sums;
        private final double[] squares;

        Rest(double[] values, Moments others) {
            this.others = others;
            centre = others.count() > 0 || values.length == 0 ? others.mean() : values[values.length / 2];
            sums = new double[values.length + 1];
            squares = new double[values.length + 1];
            int middle =
                    (int) Arrays.stream(values).filter(value -> value < centre).count();
            for (int i = middle; i < values.length; i++) {
                sums[i + 1] = sums[i] + (values[i] - centre);
                squares[i + 1] = squares[i] + (values[i] - centre) * (values[i] - centre);
            }
            for (int i = middle - 1; i >= 0; i--) {
                sums[i] = sums[i + 1] - (values[i] - centre);
                squares[i] = squares[i + 1] - (values[i] - centre) * (values[i] - centre);
            }
        }

        double variance(int smallest, int largest) {
            int end = sums.length - 1 - largest;
            double count = others.count() + end - smallest;
            double sum = sums[end] - sums[smallest];
            return count == 0
                    ? 0
                    : Math.max(0, others.squares() + squares[end] - squares[smallest] - sum * sum / count) / count;
        }

        OutlierChoice split(int outliers) {
            int best = 0;
            for (int smallest = 1; smallest <= outliers; smallest++) {
                if (variance(smallest, outliers - smallest) < variance(best, outliers - best)) {
                    best = smallest;
                }
            }
            return new OutlierChoice(best, outliers - best);
        }
    }
}
