package dev.riffle.jobs.source.kafka;

import static java.util.Objects.requireNonNull;

import dev.riffle.definition.Source;
import dev.riffle.jobs.decode.Arrival;
import dev.riffle.store.Position;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.jspecify.annotations.Nullable;

/**
 * Stops the job if a topic was deleted and created again. A consumer goes on at its old offsets in the new topic, and
 * records do not tell which they are from. So no barrier follows a record until Kafka has confirmed its topic's id, or
 * under a pattern has said that no topic has taken the name.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open() first.
final class TopicCheck extends AbstractStreamOperator<Arrival> implements OneInputStreamOperator<Arrival, Arrival> {
    private static final long serialVersionUID = 1;

    private final Source.Kafka kafka;
    private final @Nullable String namedId;
    private transient Admin admin;

    /** The ids of the topics that were read since the last barrier. */
    private transient Map<String, String> unconfirmed;

    private transient @Nullable String lastSource;
    private transient @Nullable KafkaFuture<TopicDescription> asked;

    /** {@code namedId} is null under a pattern, whose quiet topics the enumerator watches. */
    TopicCheck(Source.Kafka kafka, @Nullable String namedId) {
        this.kafka = kafka;
        this.namedId = namedId;
    }

    @Override
    public void open() {
        admin = Connections.admin(kafka);
        unconfirmed = new HashMap<>();
    }

    @Override
    public void processElement(StreamRecord<Arrival> element) {
        Arrival arrival = element.getValue();
        if (!arrival.source().equals(lastSource)) {
            lastSource = arrival.source();
            unconfirmed.put(SourceNames.topic(arrival.source()), arrival.fingerprint());
        }
        output.collect(element);
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) throws InterruptedException {
        if (!unconfirmed.isEmpty()) {
            confirm();
        } else if (namedId != null) {
            watch(namedId);
        }
    }

    @Override
    public void close() throws Exception {
        if (admin != null) {
            admin.close(Duration.ZERO);
        }
        super.close();
    }

    private void confirm() throws InterruptedException {
        try {
            TopicLookup.describe(admin, kafka.topics(), unconfirmed.keySet())
                    .forEach((name, topic) -> check(topic, requireNonNull(unconfirmed.get(name))));
        } catch (ExecutionException e) {
            // A broker that has just started may not know the topic yet, so not even that is final.
            throw new KafkaException(
                    "Cannot confirm the id of " + TopicNotices.some(unconfirmed.keySet()), e.getCause());
        }
        unconfirmed.clear();
        lastSource = null;
        asked = null;
    }

    /** An idle task does not wait for the answer, so that checkpoints go on while Kafka is away. */
    private void watch(String id) {
        String name = kafka.topics().text();
        KafkaFuture<TopicDescription> answer = asked != null
                ? asked
                : requireNonNull(
                        admin.describeTopics(List.of(name)).topicNameValues().get(name));
        boolean isDone = answer.isDone();
        asked = isDone ? null : answer;
        if (isDone && !answer.isCompletedExceptionally()) {
            check(answer.toCompletionStage().toCompletableFuture().join(), id);
        }
    }

    private static void check(TopicDescription topic, String id) {
        String now = topic.topicId().toString();
        if (Position.isOther(id, now)) {
            throw new SuppressRestartsException(LostOffsetsException.recreated(topic.name(), id, now));
        }
    }
}
