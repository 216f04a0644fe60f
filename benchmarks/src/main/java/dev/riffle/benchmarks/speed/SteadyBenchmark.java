package dev.riffle.benchmarks.speed;

import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A running job at two lengths of its stream: its sizes, what a publish writes, and how soon a row can be asked for. */
final class SteadyBenchmark {
    // By then a budget of 100,000 has long been full, and the cells have been merged several times.
    private static final int ROWS = 3_000_000;
    // Those of three runs are enough for RocksDB to compact.
    private static final int PROBES_PER_RUN = 5;

    private SteadyBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        MarkdownTable table = new MarkdownTable(
                "Rows",
                "Live heap with the broker's, MB",
                "Checkpoint, MB",
                "Store, MB",
                "Written for 1% more rows, %",
                "Longest wait for a row, intervals");
        measure(bench, bench.scaled(ROWS), List.of(), new ArrayList<>());
        for (int rows : List.of(ROWS, 10 * ROWS)) {
            measure(bench, bench.scaled(rows), List.of(), table.row(Figures.whole(bench.scaled(rows))));
        }
        measure(bench, bench.scaled(ROWS), Orders.LIVE, table.row(Figures.whole(bench.scaled(ROWS)) + ", live"));
        report.say(
                "Sizes over ",
                PROBES_PER_RUN * bench.runs,
                " publishes in a row: the median, with the least and the greatest.");
        report.say(table);
    }

    private static void measure(Bench bench, long rows, List<String> keys, List<String> line) throws Exception {
        List<String> settings = Stream.concat(
                        keys.stream(), Stream.of("budget=" + bench.scaled(100_000), "publish_every=2s"))
                .toList();
        try (LiveJob job = new LiveJob(bench, rows, null, settings)) {
            CountedSnapshot before = job.await();
            Times heap = new Times();
            Times checkpoint = new Times();
            Times stored = new Times();
            Times written = new Times();
            double longest = 0;
            for (int probe = 0; probe < PROBES_PER_RUN * bench.runs; probe++) {
                // Soon after a publish, so that the rows come within one interval and wait longest.
                long sending = System.nanoTime();
                job.send(rows / 100);
                CountedSnapshot after = job.await();
                longest = Math.max(
                        longest,
                        (double) (System.nanoTime() - sending)
                                / (double) job.definition.publishEvery().toNanos());
                written.add((double) after.bytesBeyond(before) / (double) after.bytes());
                stored.add((double) after.bytes());
                heap.add((double) liveHeap());
                checkpoint.add((double)
                        bytes(bench.state().resolve("orders/riffle-checkpoints").toFile()));
                before = after;
            }
            job.check();
            Stream.of(heap, checkpoint, stored).forEach(sizes -> line.add(sizes.text(bytes -> bytes / 1e6)));
            line.add(written.text(share -> 100 * share));
            line.add(Figures.digits(longest, 2));
        }
    }

    private static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** Flink may delete files meanwhile, which a walk of the tree would fail on. */
    private static long bytes(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Stream.of(children).mapToLong(SteadyBenchmark::bytes).sum();
    }
}
