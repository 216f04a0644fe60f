package dev.riffle.query;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Composition;
import dev.riffle.answer.Sample;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.ByteSize;
import dev.riffle.describe.Census;
import dev.riffle.describe.TimeCells;
import dev.riffle.describe.WeightedRows;
import dev.riffle.read.Room;
import dev.riffle.snapshot.AttendanceWarnings;
import dev.riffle.snapshot.BlockCache;
import dev.riffle.snapshot.DoubtWarnings;
import dev.riffle.snapshot.EraView;
import dev.riffle.sql.Query;
import dev.riffle.sql.Request;
import dev.riffle.sql.SqlParser;
import dev.riffle.synopsis.Retention;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers SQL from snapshots. One engine serves many threads and synopses, and caches what it has fetched. */
public final class QueryEngine {
    // About how many times larger it is on the heap than in its block.
    private static final long RETENTION_GROWTH = 40;

    // A query may take nine tenths of the heap that a client does not need for itself.
    private static final long OWN_BYTES = 40 * ByteSize.MB;
    private static final long LEAST_QUERY_BYTES = 8 * ByteSize.MB;

    private record RetentionKey(long block) {}

    private final BlockCache cache;
    private final long queryBytes;

    public QueryEngine(long cacheBytes) {
        this(cacheBytes, Math.max(LEAST_QUERY_BYTES, Runtime.getRuntime().maxMemory() - OWN_BYTES) * 9 / 10);
    }

    QueryEngine(long cacheBytes, long queryBytes) {
        this.cache = new BlockCache(cacheBytes);
        this.queryBytes = queryBytes;
    }

    /**
     * Answers one statement.
     *
     * @param snapshots gives the snapshot of the synopsis that the statement names
     * @param refinements gets each answer that WITH ERROR improves on, in the calling thread
     */
    public Answer query(String sql, Function<String, Snapshot> snapshots, @Nullable Consumer<Answer> refinements) {
        return query(Request.of(sql), snapshots, refinements);
    }

    /** The same, with parameters and defaults. */
    public Answer query(Request request, Function<String, Snapshot> snapshots, @Nullable Consumer<Answer> refinements) {
        Snapshot snapshot = snapshots.apply(SqlParser.table(request));
        Query query = SqlParser.query(
                request, snapshot.shape().name(), snapshot.shape().schema(), Instant.now());
        return find(query, snapshot, refinements).answer();
    }

    /** Answers a query that was checked against this snapshot's schema. */
    public AssessedAnswer find(Query query, Snapshot snapshot, @Nullable Consumer<Answer> refinements) {
        List<EraView> views = EraView.of(cache, snapshot, query.where());
        Execution execution = new Execution(query, snapshot, retention(snapshot), views, new Room(queryBytes));
        Execution.Outcome outcome = execution.run(refinements == null || query.explain() ? answer -> {} : refinements);
        return query.explain()
                ? new AssessedAnswer(Explanation.of(execution, outcome, snapshot, views), Presence.CERTAIN)
                : new AssessedAnswer(outcome.answer(), outcome.presence());
    }

    public Composition composition(Snapshot snapshot) {
        return Census.of(snapshot.shape(), retention(snapshot), EraView.of(cache, snapshot, null));
    }

    /** The time of the snapshot's newest rows, leaving out strays, if it has {@code recent} and such rows. */
    public Optional<LocalDateTime> present(Snapshot snapshot) {
        return snapshot.shape().recent() == null
                ? Optional.empty()
                : new TimeCells(snapshot.shape(), EraView.of(cache, snapshot, null)).present();
    }

    /** Why the snapshot may differ from its source. */
    public List<String> warnings(Snapshot snapshot) {
        return Stream.concat(DoubtWarnings.of(snapshot).stream(), AttendanceWarnings.of(snapshot).stream())
                .toList();
    }

    /** The snapshot's rows with their weights. */
    public Sample sample(Snapshot snapshot) {
        return WeightedRows.sample(snapshot, EraView.of(cache, snapshot, null));
    }

    private Retention retention(Snapshot snapshot) {
        List<BlockInfo> blocks = snapshot.partitions().getOrDefault(Retention.PARTITION, List.of());
        if (blocks.isEmpty()) {
            return new Retention();
        }
        BlockInfo block = blocks.get(0);
        return cache.get(
                new RetentionKey(block.id()),
                Retention.class,
                RETENTION_GROWTH * block.bytes(),
                () -> Retention.of(snapshot.blocks(Retention.PARTITION)));
    }
}
