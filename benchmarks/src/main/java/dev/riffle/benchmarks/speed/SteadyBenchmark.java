package dev.riffle.benchmarks.speed;

import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.definition.Definition;
import dev.riffle.jobs.local.LocalRun;
import dev.riffle.store.StoreReader;
import dev.riffle.store.StoredSnapshot;
import dev.riffle.synopsis.StoredPartition;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;

/** A running job at two lengths of its stream: its sizes, what a publish writes, and how soon a row can be asked for. */
final class SteadyBenchmark {
    private static final int PROBES = 5;

    private SteadyBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        MarkdownTable table = new MarkdownTable(
                "Rows",
                "Seconds",
                "Live heap with the broker's, MB",
                "Checkpoint, MB",
                "Store, MB",
                "Written for 1% more rows, %",
                "Longest wait for a row, intervals");
        measure(bench, bench.scaled(IngestBenchmark.ROWS / 10), new ArrayList<>());
        for (int rows : List.of(IngestBenchmark.ROWS / 10, IngestBenchmark.ROWS)) {
            measure(bench, bench.scaled(rows), table.row(Figures.whole(bench.scaled(rows))));
        }
        report.say(table);
    }

    private static void measure(Bench bench, long rows, List<String> line) throws Exception {
        String topic = "steady-" + UUID.randomUUID();
        Orders.send(bench, topic, 0, rows, rows);
        Definition definition = bench.definition(
                "steady_" + UUID.randomUUID().toString().substring(0, 8),
                Orders.source(bench, topic),
                "budget=" + bench.scaled(100_000),
                "publish_every=2s");

        long start = System.nanoTime();
        try (LocalRun run = bench.start(definition, List.of(), false);
                StoreReader store = StoreReader.open(definition.store())) {
            CountedSnapshot before = await(run, store, rows);
            line.add(Figures.digits((double) (System.nanoTime() - start) / 1e9, 2));
            Orders.of(rows).requireIn("Riffle", Orders.inSynopsis(definition));
            line.add(megabytes(liveHeap()));
            line.add(megabytes(checkpointBytes(bench)));
            line.add(megabytes(before.bytes()));

            Times written = new Times();
            double longest = 0;
            long sent = rows;
            for (int probe = 0; probe < PROBES; probe++) {
                // Right after a publish, so that the rows come within one interval and wait longest.
                long sending = System.nanoTime();
                Orders.send(bench, topic, sent, sent + rows / 100, rows);
                sent += rows / 100;
                CountedSnapshot after = await(run, store, sent);
                longest = Math.max(
                        longest,
                        (double) (System.nanoTime() - sending)
                                / (double) definition.publishEvery().toNanos());
                written.add((double) after.bytesBeyond(before) / (double) after.bytes());
                before = after;
            }
            line.add(written.text(share -> 100 * share));
            line.add(Figures.digits(longest, 2));
        } finally {
            try (Admin admin = Admin.create(Map.of("bootstrap.servers", bench.bootstrap()))) {
                admin.deleteTopics(List.of(topic)).all().get();
            }
        }
    }

    private static CountedSnapshot await(LocalRun run, StoreReader store, long rows) {
        while (!run.await(Duration.ofMillis(20))) {
            Optional<StoredSnapshot> latest = store.latest("orders");
            if (latest.stream()
                            .flatMap(snapshot -> snapshot.partitions().values().stream())
                            .mapToLong(blocks -> StoredPartition.header(blocks).rowsSeen())
                            .sum()
                    == rows) {
                return new CountedSnapshot(latest.orElseThrow());
            }
        }
        throw new IllegalStateException("The job ended before it had published " + rows + " rows");
    }

    private static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static long checkpointBytes(Bench bench) throws IOException {
        try (Stream<Path> files = Files.walk(bench.state().resolve("orders").resolve("riffle-checkpoints"))) {
            return files.mapToLong(
                            file -> file.toFile().isFile() ? file.toFile().length() : 0)
                    .sum();
        }
    }

    private static String megabytes(long bytes) {
        return Figures.digits((double) bytes / 1e6, 2);
    }
}
