package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.block.BlockInfo;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.sample.Blocks;
import dev.riffle.sample.QueryClass;
import dev.riffle.sample.Score;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Rows;
import dev.riffle.testing.fixture.Sales;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ChangeStreamTest {
    private static final String SMALL =
            "name: t\ncolumns: {id: long, g: string, x: double}\nkey: [id]\nmeasures: [x]\nstrata: [g]\nbudget: ";

    private Shape shape;
    private MemorySynopsis synopsis;

    private void start(int budget, int rows) {
        shape = DefinitionReader.parse(SMALL + budget, Path.of("."), List.of()).shape();
        synopsis = MemorySynopsis.ofChanges(shape, 1);
        LongStream.range(0, rows).forEach(id -> synopsis.add(0, row(id)));
        synopsis.publish();
    }

    private Row row(long id) {
        return row(id, "g" + id % 3, (double) id);
    }

    private Row row(long id, String group, double x) {
        return Rows.of(shape.schema(), new Draws(1).ofPosition(0, id), id, group, x);
    }

    private Fixture table() {
        return new Fixture(synopsis.publish());
    }

    /** Sends inserts, updates and deletes through three tasks, and returns the rows that are left. */
    private static List<Row> churn(MemorySynopsis synopsis, List<Row> versions, int changes, long seed) {
        Random random = new Random(1);
        Draws draws = new Draws(seed);
        List<Row> live = new ArrayList<>();
        for (int change = 0; change < changes; change++) {
            int kind = live.isEmpty() ? 0 : random.nextInt(10);
            long draw = draws.ofPosition(0, change);
            if (kind >= 5) {
                Collections.swap(live, random.nextInt(live.size()), live.size() - 1);
                Row before = live.remove(live.size() - 1);
                draw = before.drawBits();
                synopsis.remove(Math.floorMod(draw, 3), before);
            }
            if (kind < 8) {
                Row after = versions.get(change % versions.size()).withDraw(draw);
                live.add(after);
                synopsis.add(Math.floorMod(draw, 3), after);
            }
            if (change % (changes / 8) == 0) {
                synopsis.publish();
            }
        }
        return live;
    }

    private static void score(Fixture table, Truth truth, Score score, int queries, long seed) {
        for (QueryClass kind : QueryClass.values()) {
            kind.queries(kind.isGrouped() ? 1 : queries, seed).forEach(sql -> score.add(sql, table.query(sql), truth));
        }
        for (String aggregate :
                List.of("COUNT(*)", "SUM(amount)", "MIN(amount)", "MAX(amount)", "VAR_POP(amount)", "MAX(weight)")) {
            for (String sql : List.of(
                    "SELECT " + aggregate + " FROM sales", "SELECT store, " + aggregate + " FROM sales GROUP BY 1")) {
                Answer answer = table.query(sql);
                new Score().add(sql, answer, truth);
                assertThat(answer.warnings()).noneMatch(warning -> warning.contains("change stream"));
                if (aggregate.startsWith("COUNT") || aggregate.startsWith("SUM")) {
                    assertThat(Truth.estimates(answer).values())
                            .allMatch(Estimate::exact)
                            .hasSameSizeAs(truth.of(sql).values());
                }
            }
        }
    }

    @Test
    void aMillionChangesAgreeWithDuckDb() throws SQLException {
        Shape sales = Sales.shape(Sales.STRUCTURES + "partition: {column: sold, by: month}", 3000, 1);
        MemorySynopsis changes = MemorySynopsis.ofChanges(sales, 3);
        Score score = new Score();
        try (Truth truth = new Truth(churn(changes, Sales.NULLS.rows(200_000), 1_000_000, 1))) {
            score(new Fixture(changes.publish()), truth, score, 25, 1);
        }
        assertThat(score.coverage()).isGreaterThanOrEqualTo(0.93);
        assertThat(score.width()).isBetween(2.0, 6.0);
    }

    @Test
    void theSampleStaysUnbiasedAndFull() {
        List<Row> versions = Sales.STEADY.rows(12_000);
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        double squares = 0;
        for (int seed = 0; seed < 40; seed++) {
            MemorySynopsis changes = MemorySynopsis.ofChanges(Sales.shape(Sales.STRUCTURES, 400, seed), 3);
            double exact = churn(changes, versions, 12_000, seed).stream()
                    .filter(row -> row.code(2) % 2 == 0)
                    .mapToLong(row -> row.code(5))
                    .sum();
            Fixture table = new Fixture(changes.publish());
            double error = table.estimate("SELECT SUM(units) FROM sales WHERE product % 2 = 0")
                                    .doubleValue()
                            / exact
                    - 1;
            errors.accept(error);
            squares += error * error;
            assertThat(Blocks.total(table, BlockInfo::rowsStored)).isBetween(320L, 400L);
        }
        assertThat(errors.getAverage() / Math.sqrt(squares / 40 / 40))
                .as("bias in standard errors")
                .isBetween(-3.0, 3.0);
    }

    @Test
    void aDeletedMaximumIsNeverReported() {
        start(100, 10_000);
        assertThat(table().estimate("SELECT MAX(x) FROM t")).isEqualTo(new Estimate(9999.0, 9999.0, 9999.0, true, 0));

        LongStream.range(9000, 10_000).forEach(id -> synopsis.remove(0, row(id)));
        Estimate max = table().estimate("SELECT MAX(x) FROM t");
        assertThat(max.exact()).isFalse();
        assertThat(max.doubleValue()).isLessThanOrEqualTo(8999);
        assertThat(max.doubleHigh()).isGreaterThanOrEqualTo(8999);
        assertThat(table().estimate("SELECT MIN(x) FROM t").exact()).isTrue();

        synopsis.add(0, row(20_000));
        assertThat(table().estimate("SELECT MAX(x) FROM t").exact()).isTrue();
    }

    @Test
    void aHugeValueLeavesNoTraceInExactAnswers() {
        start(100, 10_000);
        List<Row> huge = List.of(row(-1, "g0", 1.1e40), row(-2, "g0", 2.3e40), row(-3, "g1", 1e15));
        huge.forEach(row -> synopsis.add(0, row));
        synopsis.publish();
        huge.forEach(row -> synopsis.remove(0, row));
        Fixture table = table();

        assertThat(table.estimate("SELECT SUM(x) FROM t WHERE g = 'g0'").exact())
                .isFalse();
        assertThat(table.estimate("SELECT VAR_POP(x) FROM t WHERE g = 'g1'").exact())
                .isFalse();
        assertThat(table.estimate("SELECT SUM(x) FROM t WHERE g = 'g1'"))
                .isEqualTo(new Estimate(16_661_667.0, 16_661_667.0, 16_661_667.0, true, 0));
    }

    @Test
    void anEmptiedGroupDisappearsAndAnEmptiedTableStartsAgain() {
        start(100, 9000);
        LongStream.range(0, 9000).filter(id -> id % 3 != 1).forEach(id -> synopsis.remove(0, row(id)));
        Fixture table = table();
        assertThat(table.query("SELECT g FROM t GROUP BY g").rows()).containsExactly(List.of("g1"));
        assertThat(table.composition().notes())
                .singleElement()
                .asString()
                .startsWith("Deletes have drained the sample");

        LongStream.range(0, 9000).filter(id -> id % 3 == 1).forEach(id -> synopsis.remove(0, row(id)));
        assertThat(table().query("SELECT COUNT(*), SUM(x) FROM t").rows().get(0))
                .containsExactly(new Estimate(0L, 0L, 0L, true, 0), new Estimate(null, null, null, true, 0));

        LongStream.range(0, 50).forEach(id -> synopsis.add(0, row(id)));
        assertThat(Blocks.total(table(), BlockInfo::rowsStored)).isEqualTo(50);
    }

    @Test
    void repeatedChangesAreHarmlessWhileEveryRowIsHeld() {
        start(1000, 100);
        for (int delivery = 0; delivery < 2; delivery++) {
            synopsis.add(0, row(100));
            synopsis.remove(0, row(5));
            synopsis.remove(0, row(6));
            synopsis.add(0, row(6, "new", 1000));
            synopsis.remove(0, row(777));
        }
        Answer answer = table().query("SELECT COUNT(*), SUM(x) FROM t");

        assertThat(answer.estimate(0, 0)).isEqualTo(new Estimate(100L, 100L, 100L, true, 0));
        assertThat(answer.estimate(0, 1).value()).isEqualTo(5050.0 - 5 - 6 + 1000);
        assertThat(answer.warnings()).isEmpty();
    }

    @Test
    void repeatedChangesToASampleAreReportedAndNoCountGoesNegative() {
        start(100, 3000);
        for (int delivery = 0; delivery < 3; delivery++) {
            LongStream.range(0, 2000).forEach(id -> synopsis.remove(0, row(id)));
            synopsis.publish();
        }
        Fixture table = table();
        Answer answer = table.query("SELECT g, COUNT(*) FROM t GROUP BY ROLLUP (g)");

        assertThat(answer.warnings()).anyMatch(warning -> warning.contains("repeated a change"));
        assertThat(Truth.estimates(answer).values())
                .isNotEmpty()
                .allMatch(count ->
                        !count.exact() && count.doubleValue() >= 0 && (count.low() == null || count.doubleLow() >= 0));
        assertThat(table.composition().notes()).anyMatch(note -> note.contains("repeated a change"));
    }

    @Test
    void goesOnAfterItsBudgetIsAltered() {
        start(200, 3000);
        Shape wanted =
                DefinitionReader.parse(SMALL + 100, Path.of("."), List.of()).shape();
        synopsis = Blocks.altered(synopsis.publish(), wanted, true);
        LongStream.range(0, 1000).forEach(id -> synopsis.remove(0, row(id)));

        assertThat(table().estimate("SELECT COUNT(*) FROM t")).isEqualTo(new Estimate(2000L, 2000L, 2000L, true, 0));
    }
}
