package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.answer.Estimate;
import dev.riffle.cell.Moments;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Rows;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Estimates that follow the slope of a cut cell: what they gain, and that they stay unbiased where the slope is hard to know. */
@Tag("slow")
class LeanTest {
    private static final int ROWS = 20_000;
    private static final int SEEDS = 40;
    private static final int RANGES = 25;
    private static final String TABLE = "columns: {x: long, y: long}\nmeasures: [y]\nindex: [x]\nbudget: 200";

    /** The places 0 to 19,999, out of order. */
    private static long place(int row) {
        return row * 7919L % ROWS;
    }

    private static String range(String aggregate, long origin, int number) {
        return "SELECT " + aggregate + " FROM t WHERE x BETWEEN " + (origin + low(number)) + " AND "
                + (origin + low(number) + 7776);
    }

    private static int low(int number) {
        return 1000 + 397 * number;
    }

    @Test
    void anEdgeKeepsTwoFifthsOfItsVariance() {
        double squares = 0;
        double withoutLean = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Fixture table = Fixture.of(TABLE, seed, ROWS, row -> new Object[] {place(row), 5L});
            for (int number = 0; number < RANGES; number++) {
                squares += Math.pow(table.estimate(range("COUNT(*)", 0, number)).doubleValue() - 7777, 2);
                String cut =
                        (String) table.explain(range("COUNT(*)", 0, number)).get("cells read by sample");
                // Of N rows at the weight w, a share p that is spread evenly from 0 to 1 has the variance N (w − 1) /
                // 6.
                withoutLean += Long.parseLong(cut.replaceAll(".* of |[^0-9]", "")) * (ROWS / 200.0 - 1) / 6;
            }
        }

        assertThat(squares / withoutLean).isBetween(0.3, 0.5);
    }

    /** Far from 0, or beside a huge value that was deleted, rounding has spoilt the sums of places. */
    @ParameterizedTest
    @CsvSource({"0, 0", "1000000000000, 0", "1000000000000000, 0", "1000000000000, 4000000000000000000"})
    void sumsCentreOnTheTruthThroughDeletesAndRounding(long origin, long deleted) {
        Shape shape = DefinitionReader.parse("name: t\nkey: [x]\n" + TABLE, Path.of("."), List.of())
                .shape();
        LongUnaryOperator value = place -> place % 400;
        LongPredicate stays = place -> place % 200 >= 60;
        Moments errors = Moments.EMPTY;
        int covered = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Draws draws = new Draws(seed);
            LongFunction<Row> row = place -> Rows.of(
                    shape.schema(),
                    draws.ofPosition(0, place),
                    origin + place,
                    stays.test(place) ? value.applyAsLong(place) : deleted);
            MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 1);
            IntStream.range(0, ROWS).forEach(each -> synopsis.add(0, row.apply(place(each))));
            synopsis.publish();
            LongStream.range(0, ROWS).filter(stays.negate()).forEach(place -> synopsis.remove(0, row.apply(place)));
            Fixture table = new Fixture(synopsis.publish());
            long truth = LongStream.rangeClosed(low(3), low(3) + 7776)
                    .filter(stays)
                    .map(value)
                    .sum();
            Estimate sum = table.estimate(range("SUM(y)", origin, 3));
            errors = errors.plus(Moments.of(sum.doubleValue() / (double) truth - 1, 1));
            covered += sum.doubleLow() <= (double) truth && (double) truth <= sum.doubleHigh() ? 1 : 0;
        }

        assertThat(errors.deviation()).isBetween(0.0005, 0.2);
        assertThat(errors.mean() / errors.deviation() * Math.sqrt(SEEDS)).isBetween(-3.3, 3.3);
        assertThat(covered).isGreaterThanOrEqualTo(35);
    }
}
