package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.answer.Sample;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.sample.Blocks;
import dev.riffle.testing.fixture.MemorySynopsis;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class WeightedRowsTest {
    private static final int ROWS = 3000;
    private static final int SEEDS = 100;
    private static final String COLUMNS = "columns: {id: long, day: date, g: string, x: double";
    private static final String STRUCTURES = "measures: [x]\nindex: [day]\nstrata: [g]\nbudget: 200\n";
    private static final String BY_MONTH = "partition: {column: day, by: month}\n";

    /** A count, a sum with a long tail, and a sum over rows that no structure knows of. */
    private static final List<LongToDoubleFunction> TERMS =
            List.of(id -> 1, WeightedRowsTest::x, id -> id % 7 < 3 ? x(id) : 0);

    private static double x(long id) {
        return 100.0 * ROWS / (20 + id * 1777 % ROWS);
    }

    private static Shape shape(String yaml, long seed) {
        return DefinitionReader.parse("name: t\nseed: " + seed + "\n" + yaml, Path.of("."), List.of())
                .shape();
    }

    /** January has five times the rows of February, so their rates differ. */
    private static Row row(Shape shape, long id) {
        Row.Builder row = new Row.Builder(shape.schema());
        row.value(0, id);
        row.value(1, LocalDate.of(2020, id % 6 == 0 ? 2 : 1, 1 + (int) (id % 28)));
        row.value(2, "g" + Long.numberOfTrailingZeros(id + 1) / 2);
        row.value(3, x(id));
        return row.build(new Draws(shape.seed()).ofPosition(0, id));
    }

    private static Snapshot added(MemorySynopsis synopsis, Shape shape, long from, long to) {
        LongStream.range(from, to).forEach(id -> synopsis.add(0, row(shape, id)));
        return synopsis.publish();
    }

    private static Sample sample(Snapshot snapshot) {
        return new QueryEngine(0).sample(snapshot);
    }

    private static Snapshot twoEras(long seed) {
        Shape first = shape(COLUMNS + "}\nmeasures: [x]\nbudget: 100", seed);
        Shape second = shape(COLUMNS + ", later: long}\n" + STRUCTURES, seed);
        Snapshot past = added(new MemorySynopsis(first, 1), first, 0, 2000);
        return added(Blocks.altered(past, second, false), second, 2000, ROWS);
    }

    @Test
    void sumsAreUnbiasedOverPartitions() {
        assertUnbiased(id -> true, seed -> {
            Shape shape = shape(COLUMNS + "}\n" + STRUCTURES + BY_MONTH, seed);
            MemorySynopsis synopsis = new MemorySynopsis(shape, 1);
            added(synopsis, shape, 0, 1000);
            return added(synopsis, shape, 1000, ROWS);
        });
    }

    @Test
    void sumsAreUnbiasedOverEras() {
        assertUnbiased(id -> true, WeightedRowsTest::twoEras);
        assertThat(sample(twoEras(0)).warnings()).singleElement().asString().contains("later", "NULL");
    }

    @Test
    void sumsAreUnbiasedAfterDeletes() {
        LongPredicate isLive = id -> id % 5 > 1;
        assertUnbiased(isLive, seed -> {
            Shape shape = shape(COLUMNS + "}\nkey: [id]\n" + STRUCTURES + BY_MONTH, seed);
            MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 1);
            added(synopsis, shape, 0, ROWS);
            LongStream.range(0, ROWS).filter(isLive.negate()).forEach(id -> synopsis.remove(0, row(shape, id)));
            return synopsis.publish();
        });
    }

    @Test
    void aTableThatFitsComesWholeAndWithoutTheStore() {
        Shape shape = shape(COLUMNS + "}\n" + STRUCTURES, 1);
        Fixture table = new Fixture(added(new MemorySynopsis(shape, 1), shape, 0, 150));
        Sample sample = sample(table);
        table.fetched.clear();

        assertThat(sample.rows()).allMatch(row -> row.weight() == 1);
        assertThat(sample.rows().stream().map(row -> row.values().get(0)))
                .containsExactlyInAnyOrderElementsOf(
                        LongStream.range(0, 150).boxed().toList());
        assertThat(table.fetched).isEmpty();
        assertThat(sample(new MemorySynopsis(shape, 1).publish()).rows().iterator())
                .isExhausted();
    }

    private static void assertUnbiased(LongPredicate isLive, LongFunction<Snapshot> snapshots) {
        double[][] ratios = new double[TERMS.size()][SEEDS];
        for (int seed = 0; seed < SEEDS; seed++) {
            Snapshot snapshot = snapshots.apply(seed);
            List<Sample.Weighted> rows = List.copyOf(sample(snapshot).rows());
            assertThat(rows.stream().map(row -> (Long) row.values().get(0)))
                    .hasSize((int) Blocks.total(snapshot, BlockInfo::rowsStored))
                    .doesNotHaveDuplicates()
                    .allMatch(isLive::test);
            for (int index = 0; index < TERMS.size(); index++) {
                LongToDoubleFunction term = TERMS.get(index);
                ratios[index][seed] = rows.stream()
                                .mapToDouble(row -> row.weight()
                                        * term.applyAsDouble((Long) row.values().get(0)))
                                .sum()
                        / LongStream.range(0, ROWS)
                                .filter(isLive)
                                .mapToDouble(term)
                                .sum();
            }
        }
        for (double[] ofTerm : ratios) {
            double mean = DoubleStream.of(ofTerm).average().orElseThrow();
            double error = Math.sqrt(DoubleStream.of(ofTerm)
                            .map(ratio -> Math.pow(ratio - mean, 2))
                            .sum()
                    / SEEDS
                    / (SEEDS - 1));
            assertThat(error).as("the precision of this test").isBetween(0.001, 0.04);
            assertThat(mean).isBetween(1 - 3.5 * error, 1 + 3.5 * error);
        }
    }
}
