package dev.riffle.jobs;

import dev.riffle.definition.Definition;
import dev.riffle.definition.Partitioning;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import dev.riffle.definition.Source;
import dev.riffle.jobs.kafka.DeadLetters;
import dev.riffle.jobs.lookup.LookupJoin;
import dev.riffle.store.Origin;
import dev.riffle.store.flink.StoreSink;
import dev.riffle.store.flink.Update;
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
 * Restored state decides where it goes on. Without any, it goes on from the snapshot that the store had at {@link
 * #prepare}.
 */
public final class IngestJob {
    /** The counter of rows that a task has accepted since it started. */
    public static final String ACCEPTED_METRIC = "rowsAccepted";

    /** The counter of records that a task has rejected since it started. */
    public static final String REJECTED_METRIC = "rowsRejected";

    public static final int MAX_PARALLELISM = JobSettings.MAX_PARALLELISM;

    private final Definition definition;
    private final Feed.Plan plan;
    private final Origin origin;

    private IngestJob(Definition definition, Feed.Plan plan, Origin origin) {
        this.definition = definition;
        this.plan = plan;
        this.origin = origin;
    }

    /** Checks the store, and that the definition and the feed fit what it holds. */
    public static IngestJob prepare(Definition definition, Feed feed, boolean fresh) {
        return prepare(definition, feed, fresh, Optional.empty());
    }

    /** The same for a job that Flink will restore from this savepoint. */
    public static IngestJob prepare(Definition definition, Feed feed, boolean fresh, Optional<String> savepoint) {
        Shape shape = definition.shape();
        LookupJoin.check(definition);
        Origin stored = savepoint
                .flatMap(Manifest::find)
                .map(built -> {
                    Origin.requireSameShape("the savepoint", ShapeText.write(built.shape()), shape);
                    return built.publisher().origin(definition.store(), shape, fresh);
                })
                .orElseGet(() -> Origin.read(definition.store(), shape, fresh));
        Feed.Plan plan = feed.plan(stored.account().positions());
        DeadLetters.check(definition.source());
        return new IngestJob(definition, plan, stored.startingAt(plan.newSources()));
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
        environment.configure(JobSettings.over(environment.getConfiguration(), definition.publishEvery()));
        maintain(withDeadLetters(plan.stream().apply(environment)), definition, origin);
    }

    /** Adds every operator from condense on. */
    static void maintain(DataStream<Arrival> arrivals, Definition definition, Origin origin) {
        Shape shape = definition.shape();
        DataStream<Condensed> condensed = arrivals.transform(
                        "condense",
                        Condensed.TYPE,
                        new CondenseOperator(shape, definition.source().isChangeStream()))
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
