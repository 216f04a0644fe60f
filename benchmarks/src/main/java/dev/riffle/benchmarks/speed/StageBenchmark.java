package dev.riffle.benchmarks.speed;

import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.block.Block;
import dev.riffle.block.BlockDiff;
import dev.riffle.condense.Condenser;
import dev.riffle.condense.Delta;
import dev.riffle.definition.Definition;
import dev.riffle.definition.Shape;
import dev.riffle.maintain.MaintainedPartition;
import dev.riffle.store.Account;
import dev.riffle.store.BlockKey;
import dev.riffle.store.Commit;
import dev.riffle.store.Edit;
import dev.riffle.store.Position;
import dev.riffle.store.StoreWriter;
import dev.riffle.synopsis.Layout;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The work of the stages that do not spread over tasks, when up to 256 tasks feed one partition. Each task is a condenser of its
 * own, whose deltas are made beforehand. The stages then run in turn on one thread, so that each is timed alone. Their work
 * follows the tasks and their age, not the rows that each task reads.
 */
final class StageBenchmark {
    private static final List<Integer> TASKS = List.of(8, 64, 256);
    private static final int MOST_TASKS = 256;
    private static final int INTERVALS = 8;
    private static final int TIMED_INTERVALS = 3;
    private static final double INTERVAL_SECONDS = 10;

    /** The deltas of each interval, and the orders in them all. */
    private record Task(List<List<Delta>> intervals, Orders orders) {}

    private final Times maintain = new Times();
    private final Times stage = new Times();
    private final Times publish = new Times();
    private double firstMaintain;

    private StageBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        Definition definition = bench.definition("stages", "budget=" + bench.scaled(100_000));
        List<Task> all = IntStream.range(0, MOST_TASKS)
                .parallel()
                .mapToObj(task -> condense(definition.shape(), task))
                .toList();
        MarkdownTable table = new MarkdownTable(
                "Tasks",
                "maintain, ms",
                "stage, ms",
                "publish, ms",
                "maintain for each task, ms",
                "Tasks that fill 10 s",
                "First interval's maintain, ms");
        new StageBenchmark().measure(bench, definition, all.subList(0, TASKS.get(0)));
        for (int tasks : TASKS) {
            StageBenchmark load = new StageBenchmark();
            load.measure(bench, definition, all.subList(0, tasks));
            double each = load.maintain.median() / tasks;
            table.row(
                    Integer.toString(tasks),
                    load.maintain.millis(),
                    load.stage.millis(),
                    load.publish.millis(),
                    Figures.digits(1000 * each, 2),
                    Figures.digits((INTERVAL_SECONDS - load.stage.median()) / each, 2),
                    Figures.digits(1000 * load.firstMaintain, 3));
        }
        report.say("For each interval, from the sixth to the eighth after a start.");
        report.say(table);
    }

    /** A task reads one budget of rows in each interval. */
    private static Task condense(Shape shape, int task) {
        Condenser condenser = Condenser.ofRows(shape, Clock.systemUTC());
        long each = (long) MOST_TASKS * shape.budget();
        List<List<Delta>> intervals = new ArrayList<>();
        long cents = 0;
        for (int interval = 0; interval < INTERVALS; interval++) {
            List<Delta> deltas = new ArrayList<>();
            for (long id = interval * each + task; id < (interval + 1) * each; id += MOST_TASKS) {
                Order order = Order.of(id, INTERVALS * each);
                cents += order.cents();
                condenser.add(order.row(shape.schema()));
                if (condenser.isFull()) {
                    deltas.addAll(condenser.flush());
                }
            }
            deltas.addAll(condenser.flush());
            intervals.add(deltas);
        }
        return new Task(intervals, new Orders((long) INTERVALS * shape.budget(), cents));
    }

    private void measure(Bench bench, Definition definition, List<Task> tasks) throws Exception {
        Bench.execute(bench.postgres("stages"), "DROP SCHEMA stages CASCADE", "CREATE SCHEMA stages");
        Shape shape = definition.shape();
        MaintainedPartition partition = MaintainedPartition.restore(new Layout(shape), 0, List.of());
        try (StoreWriter store = StoreWriter.open(definition.store(), shape)) {
            Set<String> parents = Set.of();
            for (int interval = 0; interval < INTERVALS; interval++) {
                long start = System.nanoTime();
                for (Task task : tasks) {
                    task.intervals.get(interval).forEach(delta -> partition.merge(delta.bytes()));
                }
                BlockDiff changes = partition.changes();
                double maintained = (double) (System.nanoTime() - start) / 1e9;

                Map<Edit.Add, Block> blocks = new LinkedHashMap<>();
                changes.added().forEach(block -> blocks.put(store.reserve(0, block), block));
                double staged = Times.of(() -> store.stage(blocks));
                List<Edit> edits = Stream.<Edit>concat(
                                changes.removed().stream().map(block -> new Edit.Remove(new BlockKey(0, block.id()))),
                                blocks.keySet().stream())
                        .toList();
                long next = (interval + 1L) * shape.budget();
                List<Position> positions = IntStream.range(0, tasks.size())
                        .mapToObj(task -> new Position("orders-" + task, next, ""))
                        .toList();
                Commit commit = new Commit(
                        UUID.randomUUID().toString(),
                        parents,
                        "bench",
                        interval,
                        interval == 0,
                        edits,
                        Account.of(positions, 0, List.of()));
                double published = Times.of(() -> store.publish(commit));
                parents = Set.of(commit.id());
                firstMaintain = interval == 0 ? maintained : firstMaintain;
                if (interval >= INTERVALS - TIMED_INTERVALS) {
                    maintain.add(maintained);
                    stage.add(staged);
                    publish.add(published);
                }
            }
        }
        new Orders(
                        tasks.stream().mapToLong(task -> task.orders.rows()).sum(),
                        tasks.stream().mapToLong(task -> task.orders.cents()).sum())
                .requireIn("Riffle", Orders.inSynopsis(definition));
    }
}
