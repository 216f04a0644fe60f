package dev.riffle.jobs.source.kafka;

import static java.util.Objects.requireNonNull;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Definition;
import dev.riffle.definition.Source;
import dev.riffle.jobs.decode.Arrival;
import dev.riffle.jobs.decode.avro.AvroSchemas;
import dev.riffle.jobs.decode.protobuf.ProtobufDocument;
import dev.riffle.jobs.source.Feed;
import dev.riffle.store.Gap;
import dev.riffle.store.Position;
import dev.riffle.store.StoreReader;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;

/** The committed records of a definition's topics, from the stored offsets on. */
public final class KafkaFeed implements Feed {
    static final Map<String, String> REQUIRED = Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none",
            ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false",
            ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");

    private static final Map<String, String> DEFAULTS = Map.of(
            // Each poll is handed from thread to thread, which costs as much for 500 records as for these.
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            "4000",
            ConsumerConfig.RECEIVE_BUFFER_CONFIG,
            "-1",
            // A task has several polls on the heap at once, and wide records fill each to this size.
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
            String.valueOf(8 << 20));

    private static final Duration IDLE_PARTITION = Duration.ofMinutes(5);

    private final Definition definition;
    private final Source.Kafka kafka;
    private final long discoveryMillis;
    private final Survey survey;
    private final boolean untilEnd;
    private final Consumer<String> notices;

    private KafkaFeed(Definition definition, boolean untilEnd, Consumer<String> notices) {
        this.definition = definition;
        this.kafka = definition.source().requireKafka();
        this.discoveryMillis = discoveryMillis(kafka);
        this.survey = untilEnd ? Survey.take(kafka).requireTopics() : Survey.take(kafka);
        this.untilEnd = untilEnd;
        this.notices = notices;
    }

    /** Asks the broker for the topics. With {@code untilEnd} the feed ends at the offsets that they have now. */
    public static KafkaFeed connect(Definition definition, boolean untilEnd) {
        return connect(definition, untilEnd, notice -> {});
    }

    /** The same, telling of topics that the synopsis has read and the feed will not, and of a pattern that has none. */
    public static KafkaFeed connect(Definition definition, boolean untilEnd, Consumer<String> notices) {
        Source.Kafka kafka = definition.source().requireKafka();
        REQUIRED.forEach((key, value) -> {
            String given = kafka.properties().getOrDefault(key, value);
            if (!given.equalsIgnoreCase(value)) {
                throw new InvalidInputException("source.kafka.properties sets " + key + " to '" + given + "', but"
                        + " exact counts need '" + value + "'. Remove the property.");
            }
        });
        if (definition.source().format().isAvro()) {
            AvroSchemas.check(definition.source().schemas());
        } else if (definition.source().format() == Source.Format.PROTOBUF) {
            ProtobufDocument.check(definition.source().schemas());
        }
        return new KafkaFeed(definition, untilEnd, notices);
    }

    @Override
    public Backlog backlog(Map<String, Position> stored) {
        Map<TopicPartition, Position> starts = new HashMap<>();
        for (Position position : stored.values()) {
            SourceNames.partition(position).ifPresent(partition -> starts.put(partition, position));
        }
        Set<String> read = new TreeSet<>();
        starts.keySet().forEach(partition -> read.add(partition.topic()));
        // Once a synopsis follows its topics, a partition or a topic that joins them is owed from its very first
        // record.
        boolean follows = read.stream().anyMatch(kafka.topics()::has);
        List<Position> added = new ArrayList<>();
        Set<TopicPartition> unknown = new HashSet<>();
        survey.earliest().forEach((partition, earliest) -> {
            Position position = stored.get(SourceNames.of(partition));
            if (position == null) {
                position = position(partition, follows ? 0 : earliest);
                added.add(position);
                unknown.add(partition);
            }
            requireSameTopic(partition.topic(), position);
            starts.put(partition, position);
        });
        survey.earliest().keySet().forEach(partition -> checkOffset(partition, requireNonNull(starts.get(partition))));
        tellOfOthers(read);
        tellOfMissingIds(starts);
        ReadPlan plan =
                new ReadPlan(starts, unknown, survey.committed(), checkCompaction(follows), untilEnd, discoveryMillis);
        return new Backlog(added, OptionalLong.empty(), environment -> open(environment, plan));
    }

    @Override
    public boolean isBounded() {
        return untilEnd;
    }

    /**
     * The positions that offsets stand for.
     *
     * @param offsets as {@link GivenOffsets} reads them
     */
    public List<Position> positions(String offsets) {
        return GivenOffsets.parse(offsets, survey.requireTopics()).entrySet().stream()
                .map(start -> position(start.getKey(), start.getValue()))
                .toList();
    }

    private DataStream<Arrival> open(StreamExecutionEnvironment environment, ReadPlan plan) {
        Map<String, String> settings = new HashMap<>(DEFAULTS);
        settings.putAll(kafka.properties());
        settings.putAll(REQUIRED);
        // The ledger forgets by the time that every partition has reached.
        WatermarkStrategy<Arrival> time = definition.tracking().hasLedger()
                ? WatermarkStrategy.<Arrival>forMonotonousTimestamps().withIdleness(IDLE_PARTITION)
                : WatermarkStrategy.noWatermarks();
        return environment
                .fromSource(new TopicSource(definition, settings, plan), time, "kafka", Arrival.TYPE)
                .uid("kafka")
                .transform(
                        "check topic",
                        Arrival.TYPE,
                        new TopicCheck(
                                kafka,
                                kafka.topics().isPattern()
                                        ? null
                                        : survey.ids().get(kafka.topics().text())))
                .uid("check-topic");
    }

    private Position position(TopicPartition partition, long next) {
        return new Position(
                SourceNames.of(partition), next, requireNonNull(survey.ids().get(partition.topic())));
    }

    private void requireSameTopic(String topic, Position position) {
        String id = requireNonNull(survey.ids().get(topic));
        if (Position.isOther(position.fingerprint(), id)) {
            throw new InvalidInputException("The topic '" + topic + "' is not the one that '"
                    + definition.shape().name() + "' was read from: its id is " + id + ", not "
                    + position.fingerprint() + ", so the stored offsets do not apply. Start again with --fresh to"
                    + " rebuild the synopsis from what the topic has now.");
        }
    }

    private void checkOffset(TopicPartition partition, Position position) {
        long earliest = requireNonNull(survey.earliest().get(partition));
        // A job that may go on finds the gap again when it reads, and records it then.
        if (position.next() < earliest && kafka.onLostOffsets() == Source.OnLostOffsets.STOP) {
            throw LostOffsetsException.deleted(Gap.of(position.source(), position.next(), earliest));
        }
        if (position.next() > requireNonNull(survey.latest().get(partition))) {
            throw LostOffsetsException.truncated(position.source(), position.next());
        }
    }

    /** Gives {@link ReadPlan#unsafeBelow}. A first read needs no delete that is gone, since the key's rows went before it. */
    private Map<TopicPartition, Long> checkCompaction(boolean follows) {
        return Connections.ask(kafka, admin -> {
            Compaction compaction = Compaction.of(admin, survey.ids().keySet());
            if (compaction.deletesLast().isEmpty()) {
                return Map.of();
            }
            if (!definition.source().isChangeStream()) {
                notices.accept(TopicNotices.compacted(compaction.deletesLast().keySet()));
                return Map.of();
            }
            return follows ? compaction.unsafeBelow(admin, survey.latest(), timeAway()) : Map.of();
        });
    }

    /** Without a snapshot the offsets are from a savepoint, of any age. */
    private Duration timeAway() {
        try (StoreReader store = StoreReader.open(definition.store())) {
            return store.standing(definition.shape().name())
                    .map(standing -> standing.age(standing.caughtUpAt()))
                    .orElse(ChronoUnit.FOREVER.getDuration());
        }
    }

    private void tellOfMissingIds(Map<TopicPartition, Position> starts) {
        List<String> topics = starts.keySet().stream()
                .filter(partition ->
                        requireNonNull(starts.get(partition)).fingerprint().equals(Position.NO_TOPIC_ID))
                .map(TopicPartition::topic)
                .distinct()
                .toList();
        if (!topics.isEmpty()) {
            notices.accept(TopicNotices.withoutId(topics));
        }
    }

    private void tellOfOthers(Set<String> read) {
        List<String> deleted = new ArrayList<>();
        List<String> unwanted = new ArrayList<>();
        for (String topic : read) {
            if (!survey.ids().containsKey(topic)) {
                (kafka.topics().has(topic) ? deleted : unwanted).add(topic);
            }
        }
        if (!deleted.isEmpty()) {
            notices.accept(TopicNotices.deleted(deleted));
        }
        if (!unwanted.isEmpty()) {
            notices.accept(TopicNotices.unwanted(unwanted));
        }
        if (survey.ids().isEmpty()) {
            notices.accept(survey.absence() + " Waiting for one that matches.");
        }
    }

    private static long discoveryMillis(Source.Kafka kafka) {
        String key = KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key();
        String given = kafka.properties().getOrDefault(key, "30000");
        boolean isPattern = kafka.topics().isPattern();
        if (!given.matches("-?\\d{1,18}") || (isPattern && Long.parseLong(given) <= 0)) {
            throw new InvalidInputException("source.kafka.properties sets " + key + " to '" + given + "'. Expected a"
                    + " number of milliseconds"
                    + (isPattern ? " above 0, since a pattern must look for topics." : "."));
        }
        return Long.parseLong(given);
    }
}
