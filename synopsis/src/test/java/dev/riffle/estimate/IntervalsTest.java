package dev.riffle.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntervalsTest {
    private static final double Z = 1.959963984540054;
    private static final double WEIGHT = 100;

    private static Intervals intervals(int rows, double confidence) {
        double[] weights = new double[rows];
        Arrays.fill(weights, WEIGHT);
        return new Intervals(weights, confidence, 1);
    }

    /** The error of a plain weighted sum, of which the first so many rows match. All rows are donors. */
    private static Linear sum(double[] values, int matching) {
        int[] matches = IntStream.range(0, matching).toArray();
        Residuals residuals = new Residuals(
                values, null, matches, IntStream.range(0, values.length).toArray(), 0, 1e6, WEIGHT);
        Arrays.stream(matches).forEach(row -> residuals.add(row, values[row]));
        return Linear.of(residuals);
    }

    private static Linear count(int rows, int matching) {
        Residuals residuals = new Residuals(
                null,
                null,
                IntStream.range(0, matching).toArray(),
                IntStream.range(0, rows).toArray(),
                1,
                1,
                WEIGHT);
        IntStream.range(0, matching).forEach(row -> residuals.add(row, 1));
        return Linear.of(residuals);
    }

    @ParameterizedTest
    @CsvSource({"400, 0", "0, 7", "400, 7", "1e12, 1e3"})
    void aMarginSolvesItsEquation(double variance, double step) {
        double margin = Intervals.margin(Z, variance, step);

        assertThat(margin).isPositive();
        assertThat(margin * margin).isCloseTo(Z * Z * (variance + step * margin), withinPercentage(1e-9));
    }

    @Test
    void anExactValueHasNoMargins() {
        assertThat(intervals(10, 0.95).margins(Linear.EXACT)).isEqualTo(new Intervals.Margins(0, 0));
    }

    @Test
    void manyMatchesGiveAboutTheNormalInterval() {
        double normal = Z * Math.sqrt(10_000 * WEIGHT * (WEIGHT - 1));

        Intervals.Margins margins = intervals(20_000, 0.95).margins(count(20_000, 10_000));

        assertThat(margins.below()).isCloseTo(normal, withinPercentage(1e-6));
        assertThat(margins.above() / normal).isBetween(1.005, 1.015);
        assertThat(intervals(20_000, 0.99).margins(count(20_000, 10_000)).below() / normal)
                .isCloseTo(2.575829 / Z, within(1e-6));
    }

    @Test
    void withoutAMatchTheIntervalReachesUpByAboutFourRows() {
        Intervals.Margins margins = intervals(500, 0.95).margins(count(500, 0));

        assertThat(margins.below()).isZero();
        assertThat(margins.above()).isCloseTo(Z * Z * (WEIGHT - 1), within(1e-6));
    }

    @Test
    void largeValuesOfOtherRowsWidenASumOfFewMatches() {
        double[] values = DoubleStream.generate(() -> 1).limit(500).toArray();
        double alone = intervals(500, 0.95).margins(sum(values, 5)).above();
        values[499] = 1000;

        assertThat(intervals(500, 0.95).margins(sum(values, 5)).above() / alone).isBetween(100.0, 1000.0);
    }

    @Test
    void fewDonorsGiveStudentsQuantile() {
        double[] values = {1, 1, 1, 1};

        double below = intervals(4, 0.95).margins(sum(values, 4)).below();

        assertThat(below / Math.sqrt(4 * WEIGHT * (WEIGHT - 1)))
                .as("t with 5 degrees of freedom")
                .isCloseTo(2.570582, within(1e-6));
    }

    @Test
    void errorsOfTheSameRowsCancel() {
        double[] values = new Random(1).doubles(3000, 9, 11).toArray();
        Linear sum = sum(values, 2500);
        Intervals intervals = intervals(3000, 0.95);

        Intervals.Margins rest = intervals.margins(sum.plus(count(3000, 2500).times(-10)));

        // The deviation of these values, over their root mean square.
        assertThat(rest.below() / intervals.margins(sum).below()).isCloseTo(1 / Math.sqrt(301), withinPercentage(6));
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true"})
    void evenRowsGiveTheMarginsOfTheirListedResiduals(boolean sumIsEven, boolean countIsEven) {
        double[] values = new Random(1).doubles(3000, 1, 30).toArray();
        double[] heights = new Random(2).doubles(3000, -0.5, 0.5).toArray();
        BiFunction<Boolean, Boolean, Intervals.Margins> margins = (first, second) -> intervals(3000, 0.95)
                .margins(calibrated(values, heights, 3, first)
                        .plus(calibrated(null, null, 4, second).times(-15)));
        Intervals.Margins listed = margins.apply(false, false);
        Intervals.Margins even = margins.apply(sumIsEven, countIsEven);
        assertThat(even.below()).isCloseTo(listed.below(), withinPercentage(1e-9));
        assertThat(even.above()).isCloseTo(listed.above(), withinPercentage(1e-9));
    }

    /** One in so many of 3,000 rows matches. The first 1,200 and the next 1,300 are two cells of a pool. */
    private static Linear calibrated(double[] values, double[] heights, int every, boolean isEven) {
        int[] matches = IntStream.range(0, 3000).filter(row -> row % every == 0).toArray();
        Residuals residuals =
                new Residuals(values, null, matches, IntStream.range(0, 3000).toArray(), 1, 30, WEIGHT);
        for (int row = isEven ? 2500 : 0; row < 3000; row++) {
            double assumed = row >= 2500 ? 0 : (row < 1200 ? 0.2 : 0.4) * (heights == null ? 1 : 1 + heights[row]);
            residuals.add(row, residuals.value(row) * ((row % every == 0 ? 1 : 0) - assumed));
        }
        if (isEven) {
            residuals.evens.add(new Residuals.Even(0, 1200, 0.2, values, heights));
            residuals.evens.add(new Residuals.Even(1200, 2500, 0.4, values, heights));
        }
        return Linear.of(residuals);
    }

    @Test
    void coversASkewedSumThatTheNormalIntervalMisses() {
        Random random = new Random(1);
        double[] population = DoubleStream.generate(() -> Math.exp(1.3 * random.nextGaussian()))
                .limit(20_000)
                .toArray();
        int matching = 2000;
        double truth = Arrays.stream(population, 0, matching).sum();
        int trials = 1000;
        int covered = 0;
        int normal = 0;
        for (int trial = 0; trial < trials; trial++) {
            int[] held = IntStream.range(0, population.length)
                    .filter(row -> random.nextDouble() < 1 / WEIGHT)
                    .toArray();
            double[] values =
                    Arrays.stream(held).mapToDouble(row -> population[row]).toArray();
            int matches =
                    (int) Arrays.stream(held).filter(row -> row < matching).count();
            double error = truth - WEIGHT * Arrays.stream(values, 0, matches).sum();
            double variance = WEIGHT
                    * (WEIGHT - 1)
                    * Arrays.stream(values, 0, matches)
                            .map(value -> value * value)
                            .sum();
            Intervals.Margins margins = intervals(values.length, 0.95).margins(sum(values, matches));
            covered += -margins.below() <= error && error <= margins.above() ? 1 : 0;
            normal += Math.abs(error) <= Z * Math.sqrt(variance) ? 1 : 0;
        }

        assertThat(covered / (double) trials).isBetween(0.95, 0.999);
        assertThat(normal / (double) trials).isBetween(0.75, 0.9);
    }
}
