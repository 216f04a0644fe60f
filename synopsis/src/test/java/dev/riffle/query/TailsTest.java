package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.answer.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Intervals where the largest values are few. */
class TailsTest {
    private static final int ROWS = 20_000;
    private static final int SEEDS = 100;
    private static final long[] PARETO = new Random(1)
            .doubles(ROWS)
            .mapToLong(u -> (long) (100 / Math.pow(1 - u, 0.7)))
            .toArray();

    @Test
    void rareHugeValuesOfAColumnThatIsNoMeasureWidenOnlyTheSideTheyAreOn() {
        // A sample of 400 has none of the 20 huge values two times in three.
        IntToLongFunction value = row -> row % 1001 == 0 ? 1_000_000 : 100 + row % 50;
        double truth = (double) IntStream.range(0, ROWS)
                .filter(row -> row % 2 == 0)
                .mapToLong(value)
                .sum();
        int covered = 0;
        List<Estimate> blind = new ArrayList<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            Estimate sum = Fixture.of("columns: {i: long, x: long}\nbudget: 400", seed, ROWS, row ->
                            new Object[] {(long) row, value.applyAsLong(row)})
                    .estimate("SELECT SUM(x) FROM t WHERE i % 2 = 0");
            covered += sum.doubleLow() <= truth && truth <= sum.doubleHigh() ? 1 : 0;
            if (sum.doubleValue() < truth / 5) {
                blind.add(sum);
            }
        }

        assertThat(covered).isGreaterThanOrEqualTo(93);
        assertThat(blind).hasSizeBetween(70, 92);
        assertThat(blind.stream()
                        .mapToDouble(sum -> sum.doubleHigh() / truth)
                        .sorted()
                        .toArray()[blind.size() / 2])
                .isBetween(1.0, 2.0);
        assertThat(blind.stream()
                        .mapToDouble(sum -> sum.doubleLow() / sum.doubleValue())
                        .sorted()
                        .toArray()[blind.size() / 2])
                .isBetween(0.8, 0.95);
    }

    @Test
    void hugeValuesThatLieInOtherCellsWidenNothing() {
        Fixture table = Fixture.of("columns: {g: long, x: long}\nsmall_groups: [g]\nbudget: 1000", 1, ROWS, row ->
                new Object[] {row % 10L, row % 10 == 0 ? 1_000_000L : 100L + row % 50});

        assertThat(table.estimate("SELECT SUM(x) FROM t WHERE g > 0").relativeError())
                .isBetween(0.001, 0.05);
    }

    @ParameterizedTest
    @ValueSource(strings = {"PERCENTILE_CONT", "PERCENTILE_DISC"})
    void aHighPercentileFromFewRowsEndsFarBelowTheMaximum(String function) {
        long[] sorted = IntStream.range(0, ROWS)
                .filter(row -> row % 4 == 0)
                .mapToLong(row -> PARETO[row])
                .sorted()
                .toArray();
        double truth = (double) sorted[(int) (0.98 * sorted.length) - 1];
        int covered = 0;
        double highest = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Estimate percentile = Fixture.of(
                            "columns: {i: long, x: long}\nmeasures: [x]\nbudget: 400", seed, ROWS, row ->
                                    new Object[] {(long) row, PARETO[row]})
                    .estimate("SELECT " + function + "(0.98) WITHIN GROUP (ORDER BY x) FROM t WHERE i % 4 = 0");
            covered += percentile.doubleLow() <= truth && truth <= percentile.doubleHigh() ? 1 : 0;
            highest = Math.max(highest, percentile.doubleHigh());
        }

        assertThat(covered).isGreaterThanOrEqualTo(93);
        assertThat(highest).isBetween(1.2 * truth, (double) sorted[sorted.length - 1] / 3);
    }
}
