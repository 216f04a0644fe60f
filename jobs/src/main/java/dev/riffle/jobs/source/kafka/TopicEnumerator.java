package dev.riffle.jobs.source.kafka;

import static java.util.Objects.requireNonNull;

import dev.riffle.definition.Source;
import dev.riffle.store.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.SplitsAssignment;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands partitions to readers, and looks for new ones. Flink's enumerator knows no topic's id, keeps the partitions of
 * deleted topics in its readers, and starts a topic that the synopsis has read before from its beginning.
 */
final class TopicEnumerator implements SplitEnumerator<KafkaPartitionSplit, KnownSplits> {
    private static final Logger LOG = LoggerFactory.getLogger(TopicEnumerator.class);

    private final SplitEnumeratorContext<KafkaPartitionSplit> context;
    private final Admin admin;
    private final Source.Topics topics;
    private final ReadPlan plan;

    private final Map<String, String> ids = new HashMap<>();
    private final Map<TopicPartition, TopicSplit> assigned = new HashMap<>();
    private final Map<TopicPartition, TopicSplit> waiting = new HashMap<>();

    /** The reader of each wanted partition that Kafka has had since the job was submitted. */
    private final Map<TopicPartition, Integer> owners = new HashMap<>();

    /** Under a pattern, null until the first look. */
    private @Nullable Absences absences;

    /** Without restored state it starts where the plan says. */
    TopicEnumerator(
            SplitEnumeratorContext<KafkaPartitionSplit> context,
            Admin admin,
            Source.Topics topics,
            ReadPlan plan,
            @Nullable KnownSplits restored) {
        this.context = context;
        this.admin = admin;
        this.topics = topics;
        this.plan = plan;
        this.absences = topics.isPattern() ? null : Absences.NONE;
        if (restored == null) {
            plan.starts().forEach((partition, start) -> add(partition, start.next(), start.fingerprint()));
        } else {
            restore(restored);
        }
        List<TopicPartition> partitions = plan.ends().keySet().stream()
                .sorted(Comparator.comparing(TopicPartition::topic).thenComparing(TopicPartition::partition))
                .toList();
        partitions.forEach(partition -> owners.put(partition, owners.size() % context.currentParallelism()));
    }

    @Override
    public void start() {
        if (plan.discoveryMillis() > 0) {
            context.callAsync(this::look, this::see, 0, plan.discoveryMillis());
        } else {
            context.callAsync(this::look, this::see);
        }
    }

    @Override
    public void addReader(int reader) {
        if (absences != null) {
            if (topics.isPattern()) {
                context.sendEventToSourceReader(reader, absences);
            }
            assign(reader);
            if (plan.isBounded()) {
                context.signalNoMoreSplits(reader);
            }
        }
    }

    /** The reader gets them again when it registers. */
    @Override
    public void addSplitsBack(List<KafkaPartitionSplit> splits, int reader) {
        for (KafkaPartitionSplit split : splits) {
            assigned.remove(split.getTopicPartition());
            waiting.put(split.getTopicPartition(), (TopicSplit) split);
        }
    }

    /** Readers never ask. */
    @Override
    public void handleSplitRequest(int reader, @Nullable String host) {}

    @Override
    public KnownSplits snapshotState(long checkpoint) {
        return new KnownSplits(List.copyOf(assigned.values()), List.copyOf(waiting.values()));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    /** The store may be ahead of the state, so the plan's offsets serve only for topics that both are new to. */
    private void restore(KnownSplits restored) {
        restored.assigned().forEach(split -> assigned.put(split.getTopicPartition(), split));
        restored.waiting().forEach(split -> waiting.put(split.getTopicPartition(), split));
        Stream.concat(restored.assigned().stream(), restored.waiting().stream())
                .forEach(split -> ids.put(split.getTopic(), split.topicId));
        boolean follows = ids.keySet().stream().anyMatch(topics::has);
        plan.starts().forEach((partition, start) -> {
            if (plan.ends().containsKey(partition)) {
                add(partition, !follows && plan.added().contains(partition) ? start.next() : 0, start.fingerprint());
            }
        });
    }

    /** A partition that is known keeps its offset, and a topic its id. */
    private void add(TopicPartition partition, long start, String topicId) {
        if (!assigned.containsKey(partition)) {
            waiting.putIfAbsent(
                    partition, TopicSplit.at(partition, start, ids.computeIfAbsent(partition.topic(), any -> topicId)));
        }
    }

    /** Runs in a thread of its own. */
    private Map<String, TopicDescription> look() throws ExecutionException, InterruptedException {
        return TopicLookup.find(admin, topics);
    }

    private void see(Map<String, TopicDescription> found, @Nullable Throwable failure) {
        if (failure != null) {
            throw new KafkaException("Cannot look for the partitions of '" + topics.text() + "'", failure);
        }
        if (topics.isPattern()) {
            found.values().forEach(this::requireSameId);
        }
        if (!plan.isBounded()) {
            found.values().forEach(this::discover);
        }
        Set<Integer> readers = Set.copyOf(context.registeredReaders().keySet());
        Absences before = absences;
        if (before == null) {
            absences = Absences.NONE.next(notFound(found.keySet()));
            readers.forEach(this::addReader);
            return;
        }
        Absences now = topics.isPattern() ? before.next(notFound(found.keySet())) : before;
        absences = now;
        if (!now.equals(before)) {
            List<String> deleted = new ArrayList<>(now.deleted());
            deleted.removeAll(before.deleted());
            if (!deleted.isEmpty()) {
                LOG.warn("{}", TopicNotices.deleted(deleted));
            }
            readers.forEach(reader -> context.sendEventToSourceReader(reader, now));
        }
        readers.forEach(this::assign);
    }

    private void requireSameId(TopicDescription topic) {
        String now = topic.topicId().toString();
        String id = ids.getOrDefault(topic.name(), now);
        if (Position.isOther(id, now)) {
            throw new SuppressRestartsException(LostOffsetsException.recreated(topic.name(), id, now));
        }
    }

    /** Each partition is owed from its very first record, whatever retention has left of it. */
    private void discover(TopicDescription topic) {
        int first = Math.floorMod(topic.name().hashCode(), context.currentParallelism());
        topic.partitions().forEach(found -> {
            TopicPartition partition = new TopicPartition(topic.name(), found.partition());
            add(partition, 0, topic.topicId().toString());
            owners.putIfAbsent(partition, (first + found.partition()) % context.currentParallelism());
        });
    }

    /** The wanted topics that readers have or will get, and that are not among these. */
    private Set<String> notFound(Set<String> found) {
        Set<String> missing = new HashSet<>();
        Stream.concat(assigned.keySet().stream(), owners.keySet().stream())
                .forEach(partition -> missing.add(partition.topic()));
        missing.removeIf(topic -> found.contains(topic) || !topics.has(topic));
        return missing;
    }

    private void assign(int reader) {
        List<KafkaPartitionSplit> due = new ArrayList<>();
        for (TopicPartition partition : List.copyOf(waiting.keySet())) {
            if (owners.getOrDefault(partition, -1) == reader) {
                TopicSplit split = requireNonNull(waiting.remove(partition));
                assigned.put(partition, split);
                due.add(split);
            }
        }
        if (!due.isEmpty()) {
            context.assignSplits(new SplitsAssignment<>(Map.of(reader, due)));
        }
    }
}
