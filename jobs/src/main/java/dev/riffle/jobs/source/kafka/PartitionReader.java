package dev.riffle.jobs.source.kafka;

import static java.util.Objects.requireNonNull;

import dev.riffle.definition.Source.OnLostOffsets;
import dev.riffle.store.Gap;
import java.io.IOException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaPartitionSplitReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Flink's reader of Kafka partitions, made to account for every offset: each gives a record or lies in a {@link Skip}.
 * A partition that cannot be read rests at its offset, outside the consumer.
 */
@SuppressWarnings("try") // Flink's close() may throw anything.
final class PartitionReader extends KafkaPartitionSplitReader {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionReader.class);

    private static final Duration REST = Duration.ofMillis(100);

    private final OnLostOffsets onLostOffsets;
    private final Map<TopicPartition, Long> unsafeBelow;
    private final TaskTopics topics;
    private final Consumer<?, ?> consumer;

    /** The unfinished partitions, by the id of their split. */
    private final Map<String, Cursor> cursors = new HashMap<>();

    PartitionReader(
            Properties properties,
            SourceReaderContext context,
            KafkaSourceReaderMetrics metrics,
            OnLostOffsets onLostOffsets,
            Map<TopicPartition, Long> unsafeBelow,
            TaskTopics topics) {
        super(properties, context, metrics);
        this.onLostOffsets = onLostOffsets;
        this.unsafeBelow = unsafeBelow;
        this.topics = topics;
        this.consumer = consumerOf(this);
    }

    @Override
    public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> change) {
        for (KafkaPartitionSplit split : change.splits()) {
            long end = split.getStoppingOffset().orElse(KafkaPartitionSplit.NO_STOPPING_OFFSET);
            cursors.put(split.splitId(), new Cursor(split.getTopicPartition(), split.getStartingOffset(), end));
        }
        super.handleSplitsChanges(change);
    }

    @Override
    public RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetch() throws IOException {
        RecordsBySplits.Builder<ConsumerRecord<byte[], byte[]>> out = new RecordsBySplits.Builder<>();
        restOrResume();
        // A poll may wait for seconds, and these need not.
        if (!announce(out) && !writeOff(out)) {
            if (consumer.assignment().isEmpty() && cursors.values().stream().allMatch(cursor -> cursor.rests)) {
                LockSupport.parkNanos(REST.toNanos());
            }
            try {
                pass(super.fetch(), out);
            } catch (OffsetOutOfRangeException e) {
                skipDeleted(e, out);
            }
        }
        measureLag();
        return out.build();
    }

    /** A consumer would ask for a missing topic without end. */
    private void restOrResume() {
        Set<TopicPartition> assigned = new HashSet<>(consumer.assignment());
        List<Cursor> changed = new ArrayList<>();
        for (Cursor cursor : cursors.values()) {
            boolean isReadable = topics.isReadable(cursor.partition.topic());
            // One that is neither assigned nor rests was at its end from the start.
            if (cursor.rests
                    ? isReadable && assigned.add(cursor.partition)
                    : !isReadable && assigned.remove(cursor.partition)) {
                cursor.rests = !isReadable;
                changed.add(cursor);
            }
        }
        if (!changed.isEmpty()) {
            consumer.assign(assigned);
            changed.stream()
                    .filter(cursor -> !cursor.rests)
                    .forEach(cursor -> consumer.seek(cursor.partition, cursor.next));
        }
    }

    /** Gives a partition that a pattern has found its position, and so its topic's id, before it has a record. */
    private boolean announce(RecordsBySplits.Builder<ConsumerRecord<byte[], byte[]>> out) {
        boolean any = false;
        for (Cursor cursor : cursors.values()) {
            if (cursor.isNew && topics.isReadable(cursor.partition.topic())) {
                cursor.isNew = false;
                if (cursor.next == 0 && topics.wanted().isPattern()) {
                    out.add(cursor.split(), new Skip(cursor.partition, 0, null));
                    any = true;
                }
            }
        }
        return any;
    }

    /** Records what deleted topics are known to have had beyond their offsets. To stop would not bring it back. */
    private boolean writeOff(RecordsBySplits.Builder<ConsumerRecord<byte[], byte[]>> out) {
        boolean any = false;
        for (Cursor cursor : List.copyOf(cursors.values())) {
            String topic = cursor.partition.topic();
            if (!cursor.rests || !topics.isDeleted(topic)) {
                continue;
            }
            long end = topics.seenEnd(cursor.partition);
            if (end > cursor.next) {
                Gap gap = Gap.of(SourceNames.of(cursor.partition), cursor.next, end);
                LOG.warn("The topic '{}' was deleted before {} were read.", topic, gap);
                out.add(cursor.split(), new Skip(cursor.partition, end, gap));
                cursor.next = end;
                any = true;
            }
            if (cursor.isBounded()) {
                cursors.remove(cursor.split());
                out.addFinishedSplit(cursor.split());
                any = true;
            }
        }
        return any;
    }

    private void measureLag() {
        Set<TopicPartition> assigned = consumer.assignment();
        long lag = 0;
        for (Cursor cursor : cursors.values()) {
            if (assigned.contains(cursor.partition)) {
                consumer.currentLag(cursor.partition)
                        .ifPresent(behind -> topics.sawEnd(cursor.partition, cursor.next + behind));
                lag += Math.max(0, (cursor.isBounded() ? cursor.end : topics.seenEnd(cursor.partition)) - cursor.next);
            }
        }
        topics.setLag(lag);
    }

    private void pass(
            RecordsWithSplitIds<ConsumerRecord<byte[], byte[]>> fetched,
            RecordsBySplits.Builder<ConsumerRecord<byte[], byte[]>> out) {
        for (String split = fetched.nextSplit(); split != null; split = fetched.nextSplit()) {
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            for (var record = fetched.nextRecordFromSplit(); record != null; record = fetched.nextRecordFromSplit()) {
                records.add(record);
            }
            if (!records.isEmpty()) {
                Cursor cursor = requireNonNull(cursors.get(split));
                if (records.get(0).offset() < cursor.next) {
                    throw new SuppressRestartsException(
                            LostOffsetsException.truncated(SourceNames.of(cursor.partition), cursor.next));
                }
                int checked = 0;
                for (; checked < records.size() && mayLackDeletes(cursor); checked++) {
                    ConsumerRecord<byte[], byte[]> record = records.get(checked);
                    if (record.offset() > cursor.next) {
                        out.add(split, skipTo(record.offset(), cursor));
                    }
                    out.add(split, record);
                    cursor.next = record.offset() + 1;
                }
                out.addAll(split, records.subList(checked, records.size()));
                cursor.next = records.get(records.size() - 1).offset() + 1;
            }
        }
        // Markers and aborted records at a partition's end must count as read, or their deletion would look like a
        // loss.
        cursors.forEach((split, cursor) -> {
            long reached = fetched.finishedSplits().contains(split) ? cursor.end : position(cursor);
            if (reached > cursor.next) {
                out.add(split, skipTo(reached, cursor));
                cursor.next = reached;
            }
        });
        cursors.keySet().removeAll(fetched.finishedSplits());
        out.addFinishedSplits(fetched.finishedSplits());
    }

    private boolean mayLackDeletes(Cursor cursor) {
        return cursor.next < unsafeBelow.getOrDefault(cursor.partition, 0L);
    }

    /** A gap by compaction does not stop the job, since it may have held no delete. */
    private Skip skipTo(long offset, Cursor cursor) {
        return new Skip(
                cursor.partition,
                offset,
                mayLackDeletes(cursor) ? Gap.of(SourceNames.of(cursor.partition), cursor.next, offset) : null);
    }

    private long position(Cursor cursor) {
        try {
            return consumer.assignment().contains(cursor.partition)
                    ? consumer.position(cursor.partition, Duration.ZERO)
                    : cursor.next;
        } catch (WakeupException | TimeoutException notKnownYet) {
            return cursor.next;
        }
    }

    private void skipDeleted(OffsetOutOfRangeException e, RecordsBySplits.Builder<ConsumerRecord<byte[], byte[]>> out) {
        // The failed fetch may have moved the consumer past records that it did not hand over.
        cursors.values().stream()
                .filter(cursor -> consumer.assignment().contains(cursor.partition))
                .forEach(cursor -> consumer.seek(cursor.partition, cursor.next));
        Map<TopicPartition, Long> earliest;
        try {
            earliest = consumer.beginningOffsets(e.partitions());
        } catch (WakeupException nextFetchTriesAgain) {
            return;
        }
        earliest.forEach((partition, first) -> {
            String split = KafkaPartitionSplit.toSplitId(partition);
            String source = SourceNames.of(partition);
            Cursor cursor = requireNonNull(cursors.get(split));
            if (e instanceof LogTruncationException || first <= cursor.next) {
                throw new SuppressRestartsException(LostOffsetsException.truncated(source, cursor.next));
            }
            Gap gap = Gap.of(source, cursor.next, first);
            if (onLostOffsets == OnLostOffsets.STOP) {
                throw new SuppressRestartsException(LostOffsetsException.deleted(gap));
            }
            LOG.warn("Kafka has deleted {} before they were read. Going on without them, as the definition says.", gap);
            out.add(split, new Skip(partition, first, gap));
            cursor.next = first;
            consumer.seek(partition, first);
        });
    }

    /** The connector offers no way to ask for a position or to seek. Its version is fixed, since the job jar holds it. */
    private static Consumer<?, ?> consumerOf(KafkaPartitionSplitReader reader) {
        try {
            Method getter = KafkaPartitionSplitReader.class.getDeclaredMethod("consumer");
            getter.setAccessible(true);
            return (Consumer<?, ?>) getter.invoke(reader);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The Kafka connector is not the one that Riffle was built with", e);
        }
    }

    private static final class Cursor {
        final TopicPartition partition;
        final long end;

        /** The offset after the last one that was handed over. */
        long next;

        boolean isNew = true;
        boolean rests;

        Cursor(TopicPartition partition, long next, long end) {
            this.partition = partition;
            this.next = next;
            this.end = end;
        }

        String split() {
            return KafkaPartitionSplit.toSplitId(partition);
        }

        boolean isBounded() {
            return end != KafkaPartitionSplit.NO_STOPPING_OFFSET;
        }
    }
}
