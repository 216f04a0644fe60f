package dev.riffle.structure.outlier;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.cell.Moments;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutlierChoiceTest {
    @Test
    void takesExactlyTheHundredLargeRowsOfTheWorkedCase() {
        double[] values = IntStream.range(0, 10_000)
                .mapToDouble(row -> row < 9900 ? 1 : 1000)
                .toArray();
        assertThat(OutlierChoice.best(values, Moments.EMPTY, 1000, 500)).isEqualTo(new OutlierChoice(0, 100));
    }

    @Test
    void takesNoneFromUniformValues() {
        double[] values = IntStream.range(0, 10_000).asDoubleStream().toArray();
        assertThat(OutlierChoice.best(values, Moments.EMPTY, 200, 100)).isEqualTo(new OutlierChoice(0, 0));
    }

    @Test
    void isNotBlindedByOneHugeValue() {
        double[] candidates = {-5000, -4000, 0.5, 3000, 6000, 1e18};
        assertThat(OutlierChoice.best(candidates, new Moments(10_000, 0, 0, 10_000), 100, 50))
                .isEqualTo(new OutlierChoice(2, 3));
    }

    @Test
    void comesWithinAPercentOfAnExhaustiveSearchOnTwoHeavyTails() {
        Random random = new Random(1);
        for (int trial = 0; trial < 20; trial++) {
            double[] values = DoubleStream.generate(
                            () -> (random.nextInt(3) == 0 ? -1 : 1) * Math.exp(2 * random.nextGaussian()))
                    .limit(500)
                    .sorted()
                    .toArray();
            double least = Double.POSITIVE_INFINITY;
            for (int smallest = 0; smallest <= 40; smallest++) {
                for (int largest = 0; smallest + largest <= 40; largest++) {
                    least = Math.min(least, error(values, new OutlierChoice(smallest, largest)));
                }
            }
            assertThat(error(values, OutlierChoice.best(values, Moments.EMPTY, 60, 40)) / least)
                    .isBetween(1.0, 1.01);
        }
    }

    private static double error(double[] values, OutlierChoice choice) {
        Moments rest = Arrays.stream(values, choice.smallest(), values.length - choice.largest())
                .mapToObj(value -> Moments.of(value, 1))
                .reduce(Moments.EMPTY, Moments::plus);
        return rest.deviation() / Math.sqrt(60.0 - choice.smallest() - choice.largest());
    }
}
