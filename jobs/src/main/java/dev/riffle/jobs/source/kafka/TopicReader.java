package dev.riffle.jobs.source.kafka;

import dev.riffle.definition.Definition;
import dev.riffle.jobs.decode.Arrival;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Supplier;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.base.source.reader.fetcher.SplitFetcherTask;
import org.apache.flink.connector.base.source.reader.splitreader.SplitReader;
import org.apache.flink.connector.base.source.reader.synchronization.FutureCompletingBlockingQueue;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.reader.KafkaRecordEmitter;
import org.apache.flink.connector.kafka.source.reader.KafkaSourceReader;
import org.apache.flink.connector.kafka.source.reader.fetcher.KafkaSourceFetcherManager;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetCommitCallback;
import org.apache.kafka.common.TopicPartition;

/** Flink's reader for one task, with {@link TopicSplit}s as its state, and fetching through a {@link PartitionReader}. */
@SuppressWarnings("try") // Flink's close() may throw anything.
final class TopicReader extends KafkaSourceReader<Arrival> {
    private final TaskTopics topics;
    private final ReadPlan plan;

    private TopicReader(
            Definition definition,
            Properties properties,
            ReadPlan plan,
            SourceReaderContext context,
            TaskTopics topics,
            KafkaSourceReaderMetrics metrics) {
        // The connector asks for this queue and the fetchers', and uses neither.
        super(
                new FutureCompletingBlockingQueue<>(),
                new Fetchers(
                        topics,
                        () -> new PartitionReader(
                                properties,
                                context,
                                metrics,
                                definition.source().requireKafka().onLostOffsets(),
                                plan.unsafeBelow(),
                                topics)),
                new KafkaRecordEmitter<>(
                        new ArrivalSchema(definition, topics, plan.ends().size())),
                configuration(properties),
                context,
                metrics);
        this.topics = topics;
        this.plan = plan;
    }

    static TopicReader create(
            Definition definition, Properties properties, ReadPlan plan, SourceReaderContext context) {
        TaskTopics topics = new TaskTopics(definition.source().requireKafka().topics());
        context.metricGroup().setPendingRecordsGauge(topics::lag);
        if (topics.wanted().isPattern() && context.getIndexOfSubtask() == 0) {
            context.metricGroup().gauge(TopicNotices.DELETED_METRIC, () -> TopicNotices.gauge(topics.deleted()));
        }
        KafkaSourceReaderMetrics metrics = new KafkaSourceReaderMetrics(context.metricGroup()) {
            /** Flink's gauge would leave out each partition until it has given a record, and keep deleted ones. */
            @Override
            public void maybeAddRecordsLagMetric(KafkaConsumer<?, ?> consumer, TopicPartition partition) {}
        };
        return new TopicReader(definition, properties, plan, context, topics, metrics);
    }

    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
        super.addSplits(splits.stream().map(split -> take((TopicSplit) split)).toList());
    }

    @Override
    public void handleSourceEvents(SourceEvent event) {
        topics.set((Absences) event);
    }

    @Override
    protected KafkaPartitionSplit toSplitType(String splitId, KafkaPartitionSplitState state) {
        return new TopicSplit(
                state.getTopicPartition(),
                state.getCurrentOffset(),
                state.getStoppingOffset().orElse(KafkaPartitionSplit.NO_STOPPING_OFFSET),
                topics.id(state.getTopic()),
                topics.seenEnd(state.getTopicPartition()));
    }

    private KafkaPartitionSplit take(TopicSplit split) {
        TopicPartition partition = split.getTopicPartition();
        topics.add(split);
        topics.sawEnd(partition, plan.ends().getOrDefault(partition, 0L));
        long stop = split.stop();
        if (plan.isBounded() && !topics.wanted().has(partition.topic())) {
            stop = split.getStartingOffset();
        } else if (plan.isBounded() && split.getStoppingOffset().isEmpty()) {
            stop = plan.ends().getOrDefault(partition, split.seenEnd);
        }
        return new KafkaPartitionSplit(partition, split.getStartingOffset(), stop);
    }

    private static Configuration configuration(Properties properties) {
        Configuration settings = new Configuration();
        properties.stringPropertyNames().forEach(key -> settings.setString(key, properties.getProperty(key)));
        return settings;
    }

    /** Commits no offset of a topic that is not read. That of a deleted one would fail every commit. */
    private static final class Fetchers extends KafkaSourceFetcherManager {
        private final TaskTopics topics;

        Fetchers(
                TaskTopics topics, Supplier<SplitReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit>> readers) {
            super(new FutureCompletingBlockingQueue<>(), readers, finished -> {});
            this.topics = topics;
        }

        @Override
        public void commitOffsets(Map<TopicPartition, OffsetAndMetadata> offsets, OffsetCommitCallback callback) {
            Map<TopicPartition, OffsetAndMetadata> read = new HashMap<>(offsets);
            read.keySet().removeIf(partition -> !topics.isReadable(partition.topic()));
            if (read.isEmpty()) {
                // The callback forgets the checkpoint's offsets. It must run in the thread that fetches.
                fetchers.values().stream()
                        .findAny()
                        .ifPresent(fetcher -> fetcher.enqueueTask(new SplitFetcherTask() {
                            @Override
                            public boolean run() {
                                callback.onComplete(read, null);
                                return true;
                            }

                            @Override
                            public void wakeUp() {}
                        }));
            } else {
                super.commitOffsets(read, callback);
            }
        }
    }
}
