package dev.riffle.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.riffle.cell.Moments;
import dev.riffle.row.Type;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One cell of ten rows, over every sample that it can have, so means and variances are exact. */
class PoolTest {
    private static final double[] VALUES = {3, 5, 4, 9, 6, 2, 7, 5, 8, 4};
    private static final double PROBABILITY = 0.4;

    private record Case(boolean geometric, boolean knowsTotal, double share, int matching) {
        double truth() {
            return Arrays.stream(VALUES, 0, matching).sum();
        }

        double plainVariance() {
            return (1 / PROBABILITY - 1)
                    * Arrays.stream(VALUES, 0, matching)
                            .map(value -> value * value)
                            .sum();
        }

        double mean(DoubleUnaryOperator ofError) {
            double mean = 0;
            for (int sample = 0; sample < 1 << VALUES.length; sample++) {
                int held = Integer.bitCount(sample);
                mean += Math.pow(PROBABILITY, held)
                        * Math.pow(1 - PROBABILITY, VALUES.length - held)
                        * ofError.applyAsDouble(estimate(sample) - truth());
            }
            return mean;
        }

        /** The sample has the rows of its bits. */
        double estimate(int sample) {
            return estimate(BitSet.valueOf(new long[] {sample}).stream().toArray(), 1);
        }

        /** For a cell that has so many copies of the rows. */
        double estimate(int[] held, int copies) {
            int[] rows = IntStream.range(0, held.length).toArray();
            double[] values =
                    Arrays.stream(held).mapToDouble(row -> VALUES[row]).toArray();
            double[] weights =
                    Arrays.stream(held).mapToDouble(row -> 1 / PROBABILITY).toArray();
            int[] groups =
                    Arrays.stream(held).map(row -> row < matching ? 0 : -1).toArray();
            int[] matches = Arrays.stream(rows).filter(row -> groups[row] == 0).toArray();
            Pool pool = new Pool(geometric, knowsTotal);
            CellSample cell = new CellSample(
                    new Stretch(0, rows.length, rows.length),
                    weights,
                    new Argument(Type.DOUBLE, values, null, null, null, null),
                    Type.DOUBLE);
            pool.addCell(
                    cell,
                    false,
                    share,
                    copies * VALUES.length,
                    copies * (knowsTotal ? Arrays.stream(VALUES).sum() : VALUES.length));
            pool.match(matches, 0, matches.length, weights, values);
            if (!pool.calibrates()) {
                return Arrays.stream(matches)
                        .mapToDouble(row -> weights[row] * values[row])
                        .sum();
            }
            EstimatedTotal total =
                    new EstimatedTotal(0, new Residuals(values, null, matches, rows, 2, 9, 1 / PROBABILITY));
            pool.calibrate(total, 0, groups, weights, values, null);
            return total.value();
        }
    }

    static Stream<Case> cases() {
        return Stream.of(true, false)
                .flatMap(geometric -> Stream.of(true, false)
                        .flatMap(knowsTotal -> Stream.of(
                                new Case(geometric, knowsTotal, 0.8, 8),
                                new Case(geometric, knowsTotal, 1, 3),
                                new Case(geometric, knowsTotal, 0.1, 9))));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void fourSampleRowsLeaveLittleBiasEvenIfTheShareIsGuessedWrong(Case cell) {
        assertThat(cell.mean(error -> error) / Math.sqrt(cell.mean(error -> error * error)))
                .as("bias over error")
                .isCloseTo(0, within(0.2));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void fourHundredLeaveNoneThatShows(Case cell) {
        Random random = new Random(1);
        Moments errors = Moments.EMPTY;
        for (int trial = 0; trial < 4000; trial++) {
            int[] held = IntStream.range(0, 100 * VALUES.length)
                    .filter(row -> random.nextDouble() < PROBABILITY)
                    .map(row -> row % VALUES.length)
                    .toArray();
            errors = errors.plus(Moments.of(cell.estimate(held, 100) - 100 * cell.truth(), 1));
        }

        assertThat(errors.mean() / errors.rootMeanSquare())
                .as("bias over error")
                .isCloseTo(0, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"true, 0.1, 0.3", "false, 0.3, 0.9"})
    void aKnownTotalLowersTheVarianceWhereMostRowsMatch(boolean geometric, double least, double most) {
        Case cell = new Case(geometric, true, geometric ? 0.8 : 1, 8);

        assertThat(cell.mean(error -> error * error) / cell.plainVariance()).isBetween(least, most);
    }

    @Test
    void aCellThatMatchesWholeGivesItsTotalFromAnySample() {
        assertThat(new Case(true, true, 1, VALUES.length).mean(Math::abs)).isCloseTo(0, within(1e-9));
    }

    @Test
    void withoutSampleRowsOnlyGeometryIsBelieved() {
        assertThat(new Case(true, true, 0.8, 8).estimate(0)).isCloseTo(0.8 * 53, within(1e-9));
        assertThat(new Case(false, true, 0.8, 8).estimate(0)).isZero();
    }
}
