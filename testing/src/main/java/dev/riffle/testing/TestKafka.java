package dev.riffle.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import org.testcontainers.kafka.KafkaContainer;

/** One broker for all the tests of a JVM, which keep apart by their topics. */
public final class TestKafka implements AutoCloseable {
    private static @Nullable TestKafka shared;

    private final String bootstrap;
    private final Map<String, Object> clientSettings;
    private final Admin admin;
    private final AtomicInteger topics = new AtomicInteger();

    /** For a broker that the test has started itself. */
    public TestKafka(String bootstrap, Map<String, String> login) {
        this.bootstrap = bootstrap;
        this.clientSettings = new HashMap<>(login);
        clientSettings.put("bootstrap.servers", bootstrap);
        this.admin = Admin.create(clientSettings);
    }

    /**
     * Starts the broker on the first call.
     *
     * @param embedded starts a broker in a directory and gives its address, for where there is no Docker
     */
    public static synchronized TestKafka shared(Function<Path, String> embedded) {
        if (shared == null) {
            shared = new TestKafka(Servers.useDocker() ? startContainer() : embedded.apply(newDirectory()), Map.of());
        }
        return shared;
    }

    public String bootstrap() {
        return bootstrap;
    }

    public String newTopic(int partitions) {
        String topic = "topic" + topics.incrementAndGet();
        create(topic, partitions);
        return topic;
    }

    /** Deletes a topic, and creates an empty one of the same name. */
    public void recreate(String topic, int partitions) {
        delete(topic);
        create(topic, partitions);
    }

    /** For a test that needs a name of its own. */
    public void create(String topic, int partitions) {
        get(admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1)))
                .all());
        awaitLeaders(topic, partitions);
    }

    public void delete(String topic) {
        get(admin.deleteTopics(List.of(topic)).all());
    }

    /** For SCRAM-SHA-512. The broker may take a moment to learn of the user. */
    public void addScramUser(String user, String password) {
        ScramCredentialInfo kind = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
        get(admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(user, kind, password)))
                .all());
    }

    /** Sends records that say themselves where they go, and with what key, time and headers. */
    public void send(List<ProducerRecord<String, String>> records) {
        try (Producer<String, String> producer = producer(Map.of())) {
            records.stream().map(producer::send).toList().forEach(TestKafka::get);
        }
    }

    public void growTo(String topic, int partitions) {
        get(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                .all());
        awaitLeaders(topic, partitions);
    }

    /** The sum of the offsets that a consumer group has committed. */
    public long groupOffsets(String group) {
        return get(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()).values().stream()
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }

    /** Has Kafka compact the topic at its next chance, all but the newest batch, and keep deletes for this time. */
    public void compact(String topic, Duration deletesLast) {
        Map<String, String> settings = Map.of(
                "cleanup.policy", "compact",
                "delete.retention.ms", Long.toString(deletesLast.toMillis()),
                "min.cleanable.dirty.ratio", "0",
                "segment.ms", "1");
        List<AlterConfigOp> changes = settings.entrySet().stream()
                .map(setting -> new AlterConfigOp(
                        new ConfigEntry(setting.getKey(), setting.getValue()), AlterConfigOp.OpType.SET))
                .toList();
        get(admin.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), changes))
                .all());
        // The cleaner otherwise looks for work every 15 seconds.
        get(admin.incrementalAlterConfigs(Map.of(
                        new ConfigResource(ConfigResource.Type.BROKER, ""),
                        List.of(new AlterConfigOp(
                                new ConfigEntry("log.cleaner.backoff.ms", "200"), AlterConfigOp.OpType.SET))))
                .all());
    }

    /** Does what retention would. */
    public void deleteBefore(String topic, int partition, long offset) {
        get(admin.deleteRecords(Map.of(new TopicPartition(topic, partition), RecordsToDelete.beforeOffset(offset)))
                .all());
    }

    /** Deals the messages out to the partitions in turn. A null is a tombstone. */
    public void send(String topic, List<@Nullable String> messages) {
        try (Producer<String, String> producer = producer(Map.of())) {
            send(producer, topic, messages, producer.partitionsFor(topic).size());
        }
    }

    /** The same, leaving all but the first partitions idle. */
    public void send(String topic, List<@Nullable String> messages, int partitions) {
        try (Producer<String, String> producer = producer(Map.of())) {
            send(producer, topic, messages, partitions);
        }
    }

    /** Sends each value to the partition that its key hashes to. */
    public void sendKeyed(String topic, List<byte[]> keys, List<byte @Nullable []> values) {
        try (Producer<byte[], byte[]> producer =
                new KafkaProducer<>(clientSettings, new ByteArraySerializer(), new ByteArraySerializer())) {
            List<Future<?>> sent = new ArrayList<>();
            for (int i = 0; i < values.size(); i++) {
                sent.add(producer.send(new ProducerRecord<>(topic, keys.get(i), values.get(i))));
            }
            sent.forEach(TestKafka::get);
        }
    }

    /** Deals the messages out to the partitions in turn, all with this timestamp. */
    public void sendAt(String topic, Instant time, List<String> messages) {
        try (Producer<String, String> producer = producer(Map.of())) {
            int partitions = producer.partitionsFor(topic).size();
            List<Future<?>> sent = new ArrayList<>();
            for (int i = 0; i < messages.size(); i++) {
                sent.add(producer.send(
                        new ProducerRecord<>(topic, i % partitions, time.toEpochMilli(), null, messages.get(i))));
            }
            sent.forEach(TestKafka::get);
        }
    }

    /** Every record of a topic's first partition. */
    public List<ConsumerRecord<String, String>> read(String topic) {
        List<TopicPartition> first = List.of(new TopicPartition(topic, 0));
        List<ConsumerRecord<String, String>> records = new ArrayList<>();
        try (var consumer = new KafkaConsumer<>(clientSettings, new StringDeserializer(), new StringDeserializer())) {
            consumer.assign(first);
            consumer.seekToBeginning(first);
            long end = requireNonNull(consumer.endOffsets(first).get(first.get(0)));
            while (consumer.position(first.get(0)) < end) {
                consumer.poll(Duration.ofMillis(200)).forEach(records::add);
            }
        }
        return records;
    }

    /** Deals the messages out in a transaction. */
    public void sendInTransaction(String topic, List<@Nullable String> messages, boolean commit) {
        sendInTransaction(topic, messages, commit, () -> {});
    }

    /** The same, with something to do while the messages are in the log and the transaction is open. */
    public void sendInTransaction(String topic, List<@Nullable String> messages, boolean commit, Runnable meanwhile) {
        try (Producer<String, String> producer = producer(Map.of("transactional.id", topic))) {
            producer.initTransactions();
            producer.beginTransaction();
            send(producer, topic, messages, producer.partitionsFor(topic).size());
            meanwhile.run();
            if (commit) {
                producer.commitTransaction();
            } else {
                producer.abortTransaction();
            }
            awaitMarkers(topic, producer.partitionsFor(topic).size());
        }
    }

    /** Leaves the broker running. */
    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private static void send(
            Producer<String, String> producer, String topic, List<@Nullable String> messages, int partitions) {
        List<Future<?>> sent = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            sent.add(producer.send(new ProducerRecord<>(topic, i % partitions, null, messages.get(i))));
        }
        producer.flush();
        sent.forEach(TestKafka::get);
    }

    private Producer<String, String> producer(Map<String, Object> more) {
        Map<String, Object> settings = new HashMap<>(more);
        settings.putAll(clientSettings);
        return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
    }

    /** The broker acknowledges the end of a transaction before it has written the markers. */
    private void awaitMarkers(String topic, int partitions) {
        ListOffsetsOptions committed = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED);
        Instant deadline = Instant.now().plusSeconds(60);
        while (true) {
            var stable =
                    get(admin.listOffsets(ends(topic, partitions), committed).all());
            var written = get(admin.listOffsets(ends(topic, partitions)).all());
            if (stable.entrySet().stream()
                    .allMatch(end -> end.getValue().offset()
                            == requireNonNull(written.get(end.getKey())).offset())) {
                return;
            }
            if (Instant.now().isAfter(deadline)) {
                throw new IllegalStateException("A transaction on " + topic + " is still open");
            }
        }
    }

    private static Map<TopicPartition, OffsetSpec> ends(String topic, int partitions) {
        return IntStream.range(0, partitions)
                .boxed()
                .collect(Collectors.toMap(
                        partition -> new TopicPartition(topic, partition), any -> OffsetSpec.latest()));
    }

    /** The controller acknowledges a partition before the broker serves it. */
    private void awaitLeaders(String topic, int partitions) {
        Instant deadline = Instant.now().plusSeconds(60);
        while (true) {
            try {
                get(admin.listOffsets(ends(topic, partitions)).all());
                return;
            } catch (IllegalStateException e) {
                if (!(e.getCause() instanceof RetriableException)
                        || Instant.now().isAfter(deadline)) {
                    throw e;
                }
            }
        }
    }

    private static <T> T get(Future<T> future) {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static String startContainer() {
        KafkaContainer container = new KafkaContainer("apache/kafka:4.2.0");
        container.start();
        return container.getBootstrapServers();
    }

    /** In the module's build directory, since it cannot be deleted while the broker runs. */
    private static Path newDirectory() {
        try {
            return Files.createTempDirectory(Files.createDirectories(Path.of("target")), "broker");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
