package dev.riffle.maintain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.block.Block;
import dev.riffle.block.BlockDiff;
import dev.riffle.block.BlockInfo;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Window;
import dev.riffle.condense.Condenser;
import dev.riffle.condense.Delta;
import dev.riffle.definition.Shape;
import dev.riffle.row.Columns;
import dev.riffle.row.Row;
import dev.riffle.snapshot.StoredEra;
import dev.riffle.synopsis.CellBudget;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Placement;
import dev.riffle.synopsis.Synopsis;
import dev.riffle.testing.fixture.Rows;
import dev.riffle.testing.fixture.Sales;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;

/** Every row ever seen whose draw is below its inclusion probability is held, however the stream was split and merged. */
@Tag("slow")
class InvariantTest {
    private static final List<String> STRUCTURES = List.of(
            "",
            Sales.STRUCTURES,
            Sales.STRUCTURES + "recent: sold\npercentiles: [amount]\ndistinct: [product]",
            "recent: sold",
            "measures: [amount]\nindex: [sold, store, product, weight, units]",
            "measures: [amount, discount]\nindex: [store, amount, sold, product]\nstrata: [channel, store, product]\nallocation: hierarchical",
            "measures: [units]\nsmall_groups: [product, weight, store]\nindex: [{column: units, splits: [2, 5]}]",
            "measures: [amount]\nstrata: [store]\nsmall_groups: [store]\nallocation: flat\ndistinct: [product]\n"
                    + "workload: ['SELECT COUNT(*) FROM sales WHERE product > 40', 'SELECT SUM(amount) FROM sales WHERE units > 8']",
            Sales.STRUCTURES + "emphasis: {overall: 0.1, strata: 3}");

    @Property(tries = 84, seed = "1", shrinking = ShrinkingMode.OFF)
    void holdsUnderAnySplitOrderAndMerge(@ForAll long seed, @ForAll Sales kind) {
        Random random = new Random(seed);
        Shape shape = Sales.shape(STRUCTURES.get(random.nextInt(STRUCTURES.size())), 100 + random.nextInt(500), seed);
        List<Row> rows = new ArrayList<>(Sales.drawn(kind.rows(500 + random.nextInt(6000)), seed));
        // Equal rows with equal draws, as a repeated key gives.
        rows.addAll(rows.subList(0, 40).stream()
                .map(row -> row.withDraw(row.drawBits()))
                .toList());
        if (random.nextInt(3) == 0) {
            Collections.shuffle(rows, random);
        }
        Condenser[] tasks = Stream.generate(() -> Condenser.ofRows(shape, Clock.systemUTC()))
                .limit(1 + random.nextInt(4))
                .toArray(Condenser[]::new);
        boolean keyedByGroup = random.nextBoolean();
        Store store = new Store(shape);
        List<Delta> inFlight = new ArrayList<>();
        for (int added = 1; added <= rows.size(); added++) {
            Row row = rows.get(added - 1);
            int task = keyedByGroup
                    ? Math.floorMod(Objects.hashCode(row.value(1)), tasks.length)
                    : random.nextInt(tasks.length);
            tasks[task].add(row);
            if (random.nextInt(400) == 0) {
                inFlight.addAll(tasks[task].flush());
                tasks[task] = random.nextInt(4) == 0 ? Condenser.ofRows(shape, Clock.systemUTC()) : tasks[task];
            }
            if (random.nextInt(1500) == 0 || added == rows.size()) {
                Arrays.stream(tasks).forEach(each -> inFlight.addAll(each.flush()));
                Collections.shuffle(inFlight, random);
                store.publish(inFlight, random.nextBoolean());
                inFlight.clear();
                store.check(rows.subList(0, added));
            }
        }
    }

    private static final class Store {
        private final Shape shape;
        private final Map<Long, Block> blocks = new HashMap<>();
        private final List<Double> probabilities = new ArrayList<>();
        private MaintainedPartition partition;

        Store(Shape shape) {
            this.shape = shape;
            this.partition = MaintainedPartition.restore(new Layout(shape), 0, List.of());
        }

        void publish(List<Delta> deltas, boolean restart) {
            deltas.forEach(delta -> partition.merge(delta.bytes()));
            BlockDiff changes = partition.changes();
            changes.removed()
                    .forEach(info -> assertThat(blocks.remove(info.id())).isNotNull());
            changes.added()
                    .forEach(block -> assertThat(blocks.put(block.info().id(), Block.fromBytes(block.toBytes())))
                            .isNull());
            partition = restart ? MaintainedPartition.restore(new Layout(shape), 0, blocks.values()) : partition;
        }

        /** Checks what a reader of the blocks finds. */
        void check(List<Row> seen) {
            Synopsis stored = MaintainedPartition.restore(new Layout(shape), 0, blocks.values())
                    .eras()
                    .get(0)
                    .synopsis();
            Columns columns = Rows.table(shape.schema(), seen).columns();
            Placement placement = new Placement(stored.families(), columns);
            Window window = new Window();
            List<Row> due = new ArrayList<>();
            Map<Cell, Long> counts = new HashMap<>();
            for (int index = 0; index < seen.size(); index++) {
                if (placement.holds(index)) {
                    due.add(seen.get(index));
                }
                if (index == probabilities.size()) {
                    probabilities.add(1.0);
                }
                double before = probabilities.set(index, placement.probability(index));
                assertThat(placement.probability(index) > 0 && placement.probability(index) <= before)
                        .as("π only falls")
                        .isTrue();
                int row = index;
                stored.families().stream()
                        .filter(family -> !family.isDropped())
                        .map(family -> family.cells().get(window.locate(family, columns, row)))
                        .forEach(cell -> counts.merge(cell, 1L, Long::sum));
            }
            assertThat(multiset(Rows.list(stored.rows().columns()))).isEqualTo(multiset(due));
            assertThat(due.size()).isBetween(Math.min(seen.size(), shape.budget() * 2 / 3), shape.budget());
            assertThat(counts)
                    .hasSize(CellBudget.count(stored.families()))
                    .hasSizeLessThanOrEqualTo(shape.budget() / 2);
            counts.forEach((cell, rows) -> assertThat(cell.rows()).isEqualTo(rows));
            BlockInfo header =
                    StoredEra.header(blocks.values().stream().map(Block::info).toList());
            assertThat(List.of(header.rowsSeen(), header.rowsStored(), header.cells()))
                    .containsExactly((long) seen.size(), due.size(), counts.size());
        }

        private static Map<Row, Long> multiset(List<Row> rows) {
            return rows.stream().collect(Collectors.groupingBy(row -> row, Collectors.counting()));
        }
    }
}
