package dev.riffle.benchmarks.speed;

import dev.riffle.definition.Definition;
import dev.riffle.jobs.local.LocalRun;
import dev.riffle.snapshot.StoredEra;
import dev.riffle.store.StoreReader;
import dev.riffle.store.StoredSnapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** Riffle's job on a topic of its own, to which orders are sent while it runs. */
final class LiveJob implements AutoCloseable {
    final Definition definition;
    private final Bench bench;
    private final String topic = "live-" + UUID.randomUUID();
    private final long rows;
    private final LocalRun run;
    private final StoreReader store;
    private volatile long sent;

    /** It starts with the orders of a stream of so many rows, from the topic or else from a file. */
    LiveJob(Bench bench, long rows, @Nullable Path history, List<String> keys) throws Exception {
        this.bench = bench;
        this.rows = rows;
        // After a file, one order makes the topic.
        this.sent = history == null ? rows : rows + 1;
        Orders.send(bench, topic, history == null ? 0 : rows, sent, rows);
        Bench.execute(bench.postgres("live"), "DROP SCHEMA live CASCADE");
        definition = bench.definition(
                "live",
                Stream.concat(keys.stream(), Stream.of(Orders.source(bench, topic)))
                        .toArray(String[]::new));
        if (history != null) {
            bench.start(definition, List.of(history), true).await();
        }
        run = bench.start(definition, List.of(), false, history == null);
        store = StoreReader.open(definition.store());
    }

    /** Sends the next so many orders. */
    synchronized void send(long more) {
        Orders.send(bench, topic, sent, sent + more, rows);
        sent += more;
    }

    /** The first snapshot that has all that was sent. */
    CountedSnapshot await() {
        while (!run.await(Duration.ofMillis(20))) {
            Optional<StoredSnapshot> latest = store.latest("orders");
            if (latest.stream()
                            .flatMap(snapshot -> snapshot.partitions().values().stream())
                            .mapToLong(blocks -> StoredEra.header(blocks).rowsSeen())
                            .sum()
                    == sent) {
                return new CountedSnapshot(latest.orElseThrow());
            }
        }
        throw new IllegalStateException("The job ended before it had published " + sent + " rows");
    }

    /** Fails unless the synopsis has exactly the orders that were sent. */
    void check() {
        await();
        Orders.of(sent, rows).requireIn("Riffle", Orders.inSynopsis(definition));
    }

    @Override
    public void close() {
        store.close();
        run.close();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", bench.bootstrap()))) {
            admin.deleteTopics(List.of(topic))
                    .all()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        }
    }
}
