package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.answer.Estimate;
import dev.riffle.block.Block;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.Moments;
import dev.riffle.condense.Condenser;
import dev.riffle.condense.Delta;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import dev.riffle.describe.Load;
import dev.riffle.maintain.Alteration;
import dev.riffle.maintain.Union;
import dev.riffle.row.Columns;
import dev.riffle.row.Row;
import dev.riffle.row.RowSizes;
import dev.riffle.snapshot.BlockCache;
import dev.riffle.snapshot.EraView;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Placement;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Rows;
import dev.riffle.testing.fixture.Sales;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bound in bytes: what it holds to, and that answers stay right under it. */
@Tag("slow")
class WideRowsTest {
    private static final long KB = 1024;
    private static final String MEASURE = "measures: [amount]\n";
    private static final String STRUCTURES =
            MEASURE + "index: [at]\nstrata: [kind]\nsmall_groups: [kind]\nrecent: at\n";
    private static final LocalDateTime START = LocalDateTime.of(2024, 1, 1, 0, 0);
    private static final String FILTERED = "SELECT SUM(amount) FROM t WHERE id % 3 = 1";

    private static Shape shape(String more) {
        return DefinitionReader.parse(
                        "name: t\ncolumns: {id: long, at: timestamp, kind: string, amount: long, body: string}\n"
                                + more,
                        Path.of("."),
                        List.of())
                .shape();
    }

    /** A row's amount is the length of its body. */
    private static List<Row> rows(Shape shape, int count, IntFunction<String> body) {
        return IntStream.range(0, count)
                .mapToObj(id -> {
                    String text = body.apply(id);
                    return Rows.of(
                            shape.schema(),
                            0,
                            (long) id,
                            START.plusMinutes(id),
                            "k" + Integer.numberOfTrailingZeros(id + 1),
                            (long) text.length(),
                            text);
                })
                .toList();
    }

    /** Widths are log-normal, from a few bytes to many thousands. */
    private static List<Row> unequal(Shape shape, int count) {
        Random random = new Random(5);
        return rows(shape, count, id -> "x".repeat(1 + (int) (100 * Math.exp(1.3 * random.nextGaussian()))));
    }

    private static Snapshot snapshot(Shape shape, List<Row> rows, long seed) {
        return MemorySynopsis.of(shape, Sales.drawn(rows, seed), 1 + rows.size() / 4);
    }

    private static Load load(Snapshot snapshot) {
        return Load.of(snapshot.shape(), EraView.of(new BlockCache(0), snapshot, null));
    }

    private static long total(List<Row> rows, ToLongFunction<Row> value) {
        return rows.stream().mapToLong(value).sum();
    }

    private static List<Block> blocks(Snapshot snapshot) {
        List<BlockInfo> infos = snapshot.partitions().get(0L);
        List<byte[]> payloads = snapshot.fetch(0, infos);
        return IntStream.range(0, infos.size())
                .mapToObj(i -> new Block(infos.get(i), payloads.get(i)))
                .toList();
    }

    private static MemorySynopsis loaded(Shape shape, List<Block> blocks) {
        MemorySynopsis synopsis = new MemorySynopsis(shape, 1);
        synopsis.load(0, blocks);
        return synopsis;
    }

    private static void assertExactTotals(Snapshot snapshot, List<Row> rows) {
        Fixture table = new Fixture(snapshot);
        assertThat(List.of(table.estimate("SELECT COUNT(*) FROM t"), table.estimate("SELECT SUM(amount) FROM t")))
                .allMatch(Estimate::exact)
                .extracting(Estimate::doubleValue)
                .containsExactly((double) rows.size(), (double) total(rows, row -> row.code(3)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", MEASURE, STRUCTURES})
    void sumsAreUnbiasedAndIntervalsHoldWhereWidthIsTheMeasure(String structures) {
        int seeds = 200;
        Shape shape = shape(structures + "budget_bytes: 192KB");
        List<Row> rows = unequal(shape, 3000);
        List<String> queries = List.of(
                FILTERED,
                "SELECT COUNT(*) FROM t WHERE id % 3 = 1 AND amount > 300",
                "SELECT COUNT(*) FROM t WHERE id % 2 = 1 AND amount < 50");
        long[] truths = {
            total(rows, row -> row.code(0) % 3 == 1 ? row.code(3) : 0),
            total(rows, row -> row.code(0) % 3 == 1 && row.code(3) > 300 ? 1 : 0),
            total(rows, row -> row.code(0) % 2 == 1 && row.code(3) < 50 ? 1 : 0)
        };
        Moments[] estimates = {Moments.EMPTY, Moments.EMPTY, Moments.EMPTY};
        int[] covered = new int[truths.length];
        double[] widths = new double[truths.length];
        for (int seed = 0; seed < seeds; seed++) {
            Snapshot snapshot = snapshot(shape, rows, seed);
            assertThat(load(snapshot).bytes()).isBetween(128 * KB, 192 * KB);
            Fixture table = new Fixture(snapshot);
            for (int query = 0; query < truths.length; query++) {
                Estimate estimate = table.estimate(queries.get(query));
                estimates[query] = estimates[query].plus(Moments.of(estimate.doubleValue(), 1));
                widths[query] += ((Number) estimate.high()).doubleValue() - ((Number) estimate.low()).doubleValue();
                covered[query] += ((Number) estimate.low()).doubleValue() <= truths[query]
                                && truths[query] <= ((Number) estimate.high()).doubleValue()
                        ? 1
                        : 0;
            }
        }
        for (int query = 0; query < truths.length; query++) {
            double errors =
                    (estimates[query].mean() - truths[query]) / (estimates[query].deviation() / Math.sqrt(seeds));
            assertThat(errors).as("the bias of %s", queries.get(query)).isBetween(-3.3, 3.3);
            assertThat(covered[query])
                    .as("the coverage of %s", queries.get(query))
                    .isGreaterThanOrEqualTo(180);
            // A normal interval is 3.92 deviations wide. Allowing for skew widens it.
            assertThat(widths[query] / seeds / estimates[query].deviation())
                    .as("the width of the interval of %s", queries.get(query))
                    .isBetween(3.3, 7.0);
        }
    }

    /** Where a few rows fill the bytes, a rule that favoured narrow rows would show most. */
    @Test
    void weightsAreUnbiasedWhereFewWideRowsFit() {
        int seeds = 1500;
        Shape shape = shape("budget_bytes: 64KB");
        List<Row> rows = rows(shape, 300, id -> "x".repeat(id % 3 == 0 ? 4000 : 10));
        Moments wide = Moments.EMPTY;
        for (int seed = 0; seed < seeds; seed++) {
            EraView view = EraView.of(new BlockCache(0), snapshot(shape, rows, seed), null)
                    .get(0);
            double threshold = view.stored().families().get(0).cells().get(0).threshold();
            long held = view.rowBlocks().stream()
                    .flatMap(block -> Rows.list(view.rows(block).held()).stream())
                    .filter(row -> row.code(3) == 4000)
                    .count();
            wide = wide.plus(Moments.of((double) held / threshold, 1));
        }
        assertThat((wide.mean() - 100) / (wide.deviation() / Math.sqrt(seeds))).isBetween(-3.3, 3.3);
    }

    @Test
    void rowsWiderThanTheBoundAreStillSampled() {
        Shape shape = shape("budget_bytes: 64KB");
        List<Row> rows = rows(shape, 100, id -> id + "x".repeat(100_000));
        assertThat(load(snapshot(shape, rows, 1)).rows()).isBetween(15L, 16L);
    }

    @Test
    void wideOutliersLeaveHalfTheBytesToTheSample() {
        Shape shape = shape(MEASURE + "budget_bytes: 256KB");
        List<Row> rows = IntStream.range(0, 20_000)
                .mapToObj(id -> id % 100 == 0
                        ? Rows.of(
                                shape.schema(),
                                0,
                                (long) id,
                                START,
                                "k",
                                (long) Math.pow(1.15, id / 100.0),
                                "x".repeat(8000))
                        : Rows.of(shape.schema(), 0, (long) id, START, "k", 1L, "x"))
                .toList();
        Snapshot snapshot = snapshot(shape, rows, 1);
        assertThat(load(snapshot).bytes()).isBetween(128 * KB, 256 * KB);
        EraView view = EraView.of(new BlockCache(0), snapshot, null).get(0);
        long outlierBytes = 0;
        for (BlockInfo block : view.rowBlocks()) {
            Columns held = view.rows(block).held();
            outlierBytes += Arrays.stream(
                            RowSizes.of(held.pick(new Placement(view.stored().families(), held).outliers())))
                    .sum();
        }
        assertThat(outlierBytes).isBetween(32 * KB, 128 * KB);
        assertExactTotals(snapshot, rows);
    }

    @Test
    void aBoundThatIsNotReachedChangesNoBlock() {
        Shape plain = shape(STRUCTURES + "budget: 500");
        Shape bound = shape(STRUCTURES + "budget: 500\nbudget_bytes: 2MB");
        Snapshot snapshot = snapshot(plain, unequal(plain, 5000), 1);
        Snapshot other = snapshot(bound, unequal(bound, 5000), 1);
        assertThat(other.partitions().get(0L).stream().map(BlockInfo::id).toList())
                .isEqualTo(snapshot.partitions().get(0L).stream()
                        .map(BlockInfo::id)
                        .toList());
        assertThat(new Fixture(snapshot).composition().notes()).noneMatch(note -> note.contains("budget_bytes"));
        assertThat(new Fixture(other).composition().notes())
                .anyMatch(note -> note.startsWith("The sample is bound by budget (500 rows), not by budget_bytes"));
    }

    @Test
    void eachPartitionHasTheWholeBoundAndTheNotesAndAdviceNameIt() {
        Shape shape = shape(MEASURE + "budget_bytes: 256KB\npartition: {column: at, by: day}");
        List<Row> rows = rows(shape, 3 * 1440, id -> "é".repeat(400 + id % 200));
        Snapshot snapshot = snapshot(shape, rows, 1);
        assertThat(load(snapshot).bytes()).isBetween(3 * 240 * KB, 3 * 256 * KB);
        assertExactTotals(snapshot, rows);
        Fixture table = new Fixture(snapshot);
        assertThat(table.composition().notes())
                .satisfiesExactly(
                        note -> assertThat(note)
                                .matches(
                                        "The sample is bound by budget_bytes \\(256KB\\), not by budget \\(100,000 rows\\)."
                                                + " The rows of the fullest partition take 25\\dKB"),
                        note -> assertThat(note)
                                .matches("The column body costs most: [\\d,]{3,5} bytes a row, 96% of all"));
        assertThat(table.query(FILTERED + " WITH ERROR 0.001").warnings())
                .anyMatch(warning ->
                        warning.matches(".*a budget_bytes of about 1\\d{3}KB would reach it \\(it is 256KB\\)"));
    }

    @Test
    void aChangeStreamStaysWithinTheBoundAsItsRowsGrow() {
        Shape shape = shape(STRUCTURES + "key: [id]\nbudget_bytes: 256KB");
        List<Row> before = Sales.drawn(rows(shape, 4000, id -> "short"), 1);
        List<Row> grown = rows(shape, 4000, id -> id + "x".repeat(1000));
        MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 2);
        IntStream.range(0, 4000).forEach(id -> synopsis.add(id % 2, before.get(id)));
        synopsis.publish();
        for (int id = 0; id < 4000; id++) {
            synopsis.remove(id % 2, before.get(id));
            synopsis.add(id % 2, grown.get(id).withDraw(before.get(id).drawBits()));
            if (id % 1000 == 500) {
                assertThat(load(synopsis.publish()).bytes()).isBetween(128 * KB, 256 * KB);
            }
        }
        Snapshot snapshot = synopsis.publish();
        assertThat(load(snapshot).bytes()).isBetween(200 * KB, 256 * KB);
        assertExactTotals(snapshot, grown);
        assertThat(new Fixture(snapshot).composition().notes())
                .noneMatch(note -> note.contains("drained") || note.contains("repeated"));
    }

    @Test
    void mergeAndAlterKeepToTheBound() {
        Shape shape = shape(STRUCTURES + "budget_bytes: 256KB");
        List<Row> rows = unequal(shape, 6000);
        List<Block> merged = Union.of(
                new Layout(shape),
                0,
                List.of(
                        blocks(snapshot(shape, rows.subList(0, 3000), 1)),
                        blocks(snapshot(shape, rows.subList(3000, 6000), 2))));
        assertThat(load(loaded(shape, merged).publish()).bytes()).isBetween(220 * KB, 256 * KB);

        Shape lower = shape(STRUCTURES + "budget_bytes: 128KB");
        Alteration lowering = new Alteration(shape, lower, false);
        assertThat(lowering.isInPlace()).isTrue();
        Snapshot lowered = loaded(lower, lowering.apply(0, merged)).publish();
        assertThat(load(lowered).bytes()).isBetween(100 * KB, 128 * KB);
        assertExactTotals(lowered, rows);

        Shape higher = shape(STRUCTURES + "budget_bytes: 512KB");
        MemorySynopsis raised = loaded(higher, new Alteration(shape, higher, false).apply(0, merged));
        Sales.drawn(unequal(higher, 6000), 3).forEach(row -> raised.add(0, row));
        assertThat(load(raised.publish()).bytes()).isBetween(460 * KB, 512 * KB);
    }

    @Test
    void onlyANamedBoundThinsWhatWasStoredAboveTheDefault() {
        Shape roomy = shape("budget_bytes: 1GB");
        String body = "x".repeat(100_000);
        List<Block> stored = blocks(snapshot(roomy, rows(roomy, 1600, id -> body), 1));

        Shape released = shape("");
        MemorySynopsis continued = loaded(released, stored);
        Sales.drawn(rows(released, 100, id -> body), 2).forEach(row -> continued.add(0, row));
        Snapshot snapshot = continued.publish();
        assertThat(load(snapshot).rows()).isBetween(1580L, 1600L);
        assertThat(new Fixture(snapshot).composition().notes()).anyMatch(note -> note.contains("keep their room"));

        Shape named = shape("budget_bytes: 128MB");
        assertThat(load(loaded(named, new Alteration(released, named, false).apply(0, stored))
                                .publish())
                        .rows())
                .isBetween(1320L, 1341L);
    }

    @ParameterizedTest
    @ValueSource(strings = {STRUCTURES, "index: [body]", "small_groups: [body]\nindex: [at]\nbudget_bytes: 8MB"})
    void deltasAndBlocksOfWideRowsAreSmall(String structures) {
        Shape shape = shape(structures);
        List<Row> rows = Sales.drawn(rows(shape, 2000, id -> id + "x".repeat(20_000)), 1);
        Condenser condenser = Condenser.ofRows(shape, Clock.systemUTC());
        List<Delta> deltas = new ArrayList<>();
        for (Row row : rows) {
            condenser.add(row);
            if (condenser.isFull()) {
                deltas.addAll(condenser.flush());
            }
        }
        assertThat(deltas).isNotEmpty().allMatch(delta -> delta.bytes().length < 30 << 20);
        assertThat(MemorySynopsis.of(shape, rows, 1000).partitions().get(0L))
                .filteredOn(block -> block.content() == Content.ROWS)
                .isNotEmpty()
                .allMatch(block -> block.rowsStored() <= 104);
    }

    @Test
    void groupsWithLongValuesLoseTheirCells() {
        Shape shape = shape(MEASURE + "small_groups: [body, kind]\nindex: [at]\nbudget_bytes: 1MB");
        List<Row> rows = rows(shape, 2000, id -> id + "x".repeat(2000));
        Snapshot snapshot = snapshot(shape, rows, 1);
        assertThat(new Fixture(snapshot).composition().notes())
                .filteredOn(note -> note.contains("dropped"))
                .singleElement()
                .asString()
                .contains("small groups(body)", "budget_bytes");
        assertExactTotals(snapshot, rows);
    }

    @Test
    void aShortenedBoundIsNeverAnAnswerAndExcludesNoRow() {
        String start = "a".repeat(255) + "😀";
        String highest = Character.toString(Character.MAX_CODE_POINT);
        List<String> bodies = List.of(start + "b", start + "c", start + highest + highest + "z");
        Shape shape = shape("index: [body]");
        Fixture table = new Fixture(snapshot(shape, rows(shape, 30, id -> bodies.get(id % 3)), 1));
        assertThat(table.estimate("SELECT MIN(body) FROM t").value()).isEqualTo(bodies.get(0));
        assertThat(table.estimate("SELECT MAX(body) FROM t").value()).isEqualTo(bodies.get(2));
        for (String body : bodies) {
            assertThat(table.estimate("SELECT COUNT(*) FROM t WHERE body = '" + body + "'")
                            .value())
                    .isEqualTo(10L);
        }
        assertThat(table.query("SELECT body, COUNT(*) FROM t GROUP BY body").rows())
                .hasSize(3);
    }

    @Test
    void textsThatAQueryLetsGoGiveTheSameAnswers() {
        Shape shape = shape(STRUCTURES + "budget_bytes: 512KB\npartition: {column: at, by: day}");
        Snapshot snapshot = snapshot(shape, rows(shape, 4000, id -> id % 7 + "x".repeat(500 + id % 300)), 1);
        for (String sql : List.of(
                "SELECT SUBSTRING(body, 1, 1) AS k, SUM(LENGTH(body)), COUNT(body), MAX(body) FROM t GROUP BY k ORDER BY k",
                "SELECT COUNT(*) FILTER (WHERE body LIKE '3%') FROM t WHERE body > '1' WITH ROWS 300")) {
            assertThat(new Fixture(snapshot, new QueryEngine(0)).query(sql).rows())
                    .isNotEmpty()
                    .isEqualTo(new Fixture(snapshot).query(sql).rows());
        }
    }

    @Test
    void theKeyIsStoredOnlyWhereItIsGiven() {
        assertThat(ShapeText.write(shape(""))).startsWith("version: 1").doesNotContain("budget_bytes");
        assertThat(shape("").byteBudget()).isEqualTo(128 * KB * KB);
        assertThat(shape("budget: 1000000").byteBudget()).isEqualTo(1_000_000 * KB);
        Shape shape = shape("budget_bytes: 2048 MiB");
        assertThat(ShapeText.write(shape)).startsWith("version: 2").contains("budget_bytes: 2GB");
        assertThat(ShapeText.read(ShapeText.write(shape))).isEqualTo(shape);
    }

    @ParameterizedTest
    @ValueSource(strings = {"256", "1.5GB", "63KB", "-1MB", "9999999999TB", "lots"})
    void aBadSizeIsRefused(String size) {
        assertThatThrownBy(() -> shape("budget_bytes: " + size))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("such as 256MB, but is '" + size + "'");
    }
}
