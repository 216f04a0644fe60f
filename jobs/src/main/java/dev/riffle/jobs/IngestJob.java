package dev.riffle.jobs;

import dev.riffle.definition.Definition;
import dev.riffle.definition.Partitioning;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import dev.riffle.definition.Source;
import dev.riffle.jobs.kafka.DeadLetters;
import dev.riffle.jobs.ledger.LedgerState;
import dev.riffle.jobs.ledger.Shards;
import dev.riffle.jobs.lookup.LookupJoin;
import dev.riffle.store.Origin;
import dev.riffle.store.flink.PublisherState;
import dev.riffle.store.flink.StoreSink;
import dev.riffle.store.flink.Update;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The job that keeps one synopsis current.
 *
 * <pre>
 * source ─► decode ─► condense ══► maintain ─► stage ══► publish
 *       (chained, parallel)  ║     (keyed by partition)  (one task)
 *                            ╚═► retain ═╝  (one task, with partitions only)
 * </pre>
 *
 * With a ledger, {@code route ══► ledger}, which is keyed by the row and condenses too, stands in place of condense.
 *
 * <p>Restored state decides where it goes on. Without any, it goes on from the snapshot that the store had at {@link
 * #prepare}.
 */
public final class IngestJob {
    /** The counter of rows that a task has accepted since it started. */
    public static final String ACCEPTED_METRIC = "rowsAccepted";

    /** The counter of records that a task has rejected since it started. */
    public static final String REJECTED_METRIC = "rowsRejected";

    /** The gauge that is 1 in each task of a ledger that has not seen all that the synopsis counts. */
    public static final String INCOMPLETE_METRIC = "ledgerIncomplete";

    public static final String INCOMPLETE_LEDGER =
            "The ledger is incomplete: the synopsis has rows from before it began."
                    + " Events of keys that it does not know are taken on trust, and after the first no value is marked exact."
                    + " To get a whole ledger, run with --fresh on a topic that has the whole table, and keep the state directory.";

    public static final int MAX_PARALLELISM = JobSettings.MAX_PARALLELISM;

    private final Definition definition;
    private final Feed.Plan plan;
    private final Origin origin;
    private final boolean startsEmpty;

    private IngestJob(Definition definition, Feed.Plan plan, Origin origin, boolean startsEmpty) {
        this.definition = definition;
        this.plan = plan;
        this.origin = origin;
        this.startsEmpty = startsEmpty;
    }

    /** Checks the store, and that the definition and the feed fit what it holds. */
    public static IngestJob prepare(Definition definition, Feed feed, boolean fresh) {
        return prepare(definition, feed, fresh, Optional.empty());
    }

    /** The same for a job that Flink will restore from this savepoint. */
    public static IngestJob prepare(Definition definition, Feed feed, boolean fresh, Optional<String> savepoint) {
        Shape shape = definition.shape();
        Origin stored = savepoint
                .flatMap(Manifest::find)
                .map(built -> {
                    Origin.requireSameShape("the savepoint", ShapeText.write(built.shape()), shape);
                    return built.publisher().origin(definition.store(), shape, fresh);
                })
                .orElseGet(() -> Origin.read(definition.store(), shape, fresh));
        return plan(
                definition,
                feed,
                stored,
                savepoint.isEmpty() && stored.continued().isEmpty());
    }

    /** For a job that Flink will restore from state that has none of a source, and this of publish. */
    public static IngestJob resume(Definition definition, Feed feed, PublisherState publisher) {
        return plan(definition, feed, publisher.origin(definition.store(), definition.shape(), false), false);
    }

    private static IngestJob plan(Definition definition, Feed feed, Origin stored, boolean startsEmpty) {
        LookupJoin.check(definition);
        Feed.Plan plan = feed.plan(stored.account().positions());
        DeadLetters.check(definition.source());
        return new IngestJob(definition, plan, stored.startingAt(plan.newSources()), startsEmpty);
    }

    /** What a new synopsis takes for granted, since no event could show that it is wrong. */
    public List<String> assumptions() {
        return startsEmpty ? Assumptions.of(definition, plan.newSources()) : List.of();
    }

    public Origin origin() {
        return origin;
    }

    /** How many records the job will read, if that is known. */
    public OptionalLong records() {
        return plan.records();
    }

    public String name() {
        return "riffle " + definition.shape().name();
    }

    public void addTo(StreamExecutionEnvironment environment) {
        environment.configure(JobSettings.over(environment.getConfiguration(), definition));
        maintain(withDeadLetters(plan.stream().apply(environment)), definition, origin, startsEmpty);
    }

    /** Adds every operator after decode. */
    static void maintain(DataStream<Arrival> arrivals, Definition definition, Origin origin, boolean startsEmpty) {
        Shape shape = definition.shape();
        DataStream<Condensed> condensed = definition.tracking().hasLedger()
                ? arrivals.transform("route", Routed.TYPE, new RouteOperator())
                        .uid("route")
                        .setParallelism(arrivals.getParallelism())
                        .keyBy(Routed::flinkKey, Types.LONG)
                        .transform("ledger", Condensed.TYPE, new LedgerOperator(definition, startsEmpty))
                        .uid(LedgerState.UID)
                        .setMaxParallelism(Shards.COUNT)
                : arrivals.transform("condense", Condensed.TYPE, new CondenseOperator(definition))
                        .uid("condense")
                        .setParallelism(arrivals.getParallelism());
        Partitioning partitioning = shape.partitioning();
        DataStream<Update> updates = (partitioning == null
                        ? condensed
                        : condensed.union(retain(condensed, partitioning, definition.store(), origin)))
                .keyBy(Condensed::partition, Types.LONG)
                .transform("maintain", Update.TYPE, new MaintainOperator(definition.store(), shape, origin))
                .uid(JobState.MAINTAIN_UID);
        StoreSink.attach(updates, definition.store(), shape, origin);
    }

    private DataStream<Arrival> withDeadLetters(DataStream<Arrival> arrivals) {
        Source.Kafka kafka = definition.source().kafka();
        return kafka == null || kafka.deadLetterTopic() == null
                ? arrivals
                : arrivals.transform("dead letters", Arrival.TYPE, new DeadLetterOperator(definition.source()))
                        .uid("dead-letters")
                        .setParallelism(arrivals.getParallelism());
    }

    private static DataStream<Condensed> retain(
            DataStream<Condensed> condensed, Partitioning partitioning, String store, Origin origin) {
        return condensed
                .<Condensed>flatMap(
                        (message, out) -> {
                            if (message instanceof Condensed.Rows rows) {
                                out.collect(rows.counted());
                            } else if (message instanceof Condensed.Emptied) {
                                out.collect(message);
                            }
                        },
                        Condensed.TYPE)
                .name("count")
                .uid("count")
                .setParallelism(condensed.getParallelism())
                .transform("retain", Condensed.TYPE, new RetainOperator(store, partitioning, origin))
                .uid(JobState.RETAIN_UID)
                .forceNonParallel()
                .startNewChain();
    }
}
