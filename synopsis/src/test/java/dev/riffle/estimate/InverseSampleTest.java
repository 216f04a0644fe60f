package dev.riffle.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InverseSampleTest {
    /** Eight rows of which four match; NaN marks the others. */
    private static final double[] ROWS = {2, 3, 5, 11, Double.NaN, Double.NaN, Double.NaN, Double.NaN};

    @Test
    void isUnbiasedWithItsVariancesOverAllOrdersOfEightRows() {
        List<InverseSample> samples = new ArrayList<>();
        permute(ROWS.clone(), 0, samples);
        assertThat(samples).hasSize(40_320);
        assertThat(mean(samples, InverseSample::count)).isCloseTo(4, within(1e-9));
        assertThat(mean(samples, InverseSample::sum)).isCloseTo(21, within(1e-9));
        assertThat(mean(samples, sample -> Math.pow(sample.count() - 4, 2))).isCloseTo(2.011429, within(1e-6));
        assertThat(mean(samples, InverseSample::countVariance)).isCloseTo(2.011429, within(1e-6));
        assertThat(mean(samples, sample -> Math.pow(sample.sum() - 21, 2))).isCloseTo(79.830476, within(1e-6));
        assertThat(mean(samples, InverseSample::sumVariance)).isCloseTo(79.830476, within(1e-6));
    }

    private static void permute(double[] rows, int fixed, List<InverseSample> samples) {
        if (fixed == rows.length) {
            int[] matches = IntStream.range(0, rows.length)
                    .filter(row -> !Double.isNaN(rows[row]))
                    .limit(3)
                    .toArray();
            samples.add(InverseSample.of(
                    rows.length,
                    matches[2] + 1L,
                    Arrays.stream(matches).mapToDouble(row -> rows[row]).toArray()));
        }
        for (int next = fixed; next < rows.length; next++) {
            double[] order = rows.clone();
            order[fixed] = rows[next];
            order[next] = rows[fixed];
            permute(order, fixed + 1, samples);
        }
    }

    private static double mean(List<InverseSample> samples, ToDoubleFunction<InverseSample> estimate) {
        return samples.stream().mapToDouble(estimate).average().orElseThrow();
    }
}
