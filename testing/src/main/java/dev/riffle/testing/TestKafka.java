package dev.riffle.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import org.testcontainers.kafka.KafkaContainer;

/** One broker for all the tests of a JVM, which keep apart by their topics. */
public final class TestKafka {
    private static @Nullable TestKafka shared;

    private final String bootstrap;
    private final Admin admin;
    private final AtomicInteger topics = new AtomicInteger();

    private TestKafka(String bootstrap) {
        this.bootstrap = bootstrap;
        this.admin = Admin.create(Map.<String, Object>of("bootstrap.servers", bootstrap));
    }

    /**
     * Starts the broker on the first call.
     *
     * @param embedded starts a broker in a directory and gives its address, for where there is no Docker
     */
    public static synchronized TestKafka shared(Function<Path, String> embedded) {
        if (shared == null) {
            shared = new TestKafka(Servers.useDocker() ? startContainer() : embedded.apply(newDirectory()));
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
        get(admin.deleteTopics(List.of(topic)).all());
        create(topic, partitions);
    }

    public void growTo(String topic, int partitions) {
        get(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                .all());
        awaitLeaders(topic, partitions);
    }

    /** Does what retention would. */
    public void deleteBefore(String topic, int partition, long offset) {
        get(admin.deleteRecords(Map.of(new TopicPartition(topic, partition), RecordsToDelete.beforeOffset(offset)))
                .all());
    }

    /** Deals the messages out to the partitions in turn. A null is a tombstone. */
    public void send(String topic, List<@Nullable String> messages) {
        try (Producer<String, String> producer = producer(Map.of())) {
            send(producer, topic, messages);
        }
    }

    /** The same, in a transaction. */
    public void sendInTransaction(String topic, List<@Nullable String> messages, boolean commit) {
        try (Producer<String, String> producer = producer(Map.of("transactional.id", topic))) {
            producer.initTransactions();
            producer.beginTransaction();
            send(producer, topic, messages);
            if (commit) {
                producer.commitTransaction();
            } else {
                producer.abortTransaction();
            }
        }
    }

    private static void send(Producer<String, String> producer, String topic, List<@Nullable String> messages) {
        int partitions = producer.partitionsFor(topic).size();
        List<Future<?>> sent = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            sent.add(producer.send(new ProducerRecord<>(topic, i % partitions, null, messages.get(i))));
        }
        producer.flush();
        sent.forEach(TestKafka::get);
    }

    private Producer<String, String> producer(Map<String, Object> more) {
        Map<String, Object> settings = new HashMap<>(more);
        settings.put("bootstrap.servers", bootstrap);
        return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
    }

    private void create(String topic, int partitions) {
        get(admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1)))
                .all());
        awaitLeaders(topic, partitions);
    }

    /** The controller acknowledges a partition before the broker serves it. */
    private void awaitLeaders(String topic, int partitions) {
        Map<TopicPartition, OffsetSpec> all = IntStream.range(0, partitions)
                .boxed()
                .collect(Collectors.toMap(
                        partition -> new TopicPartition(topic, partition), any -> OffsetSpec.latest()));
        Instant deadline = Instant.now().plusSeconds(60);
        while (true) {
            try {
                get(admin.listOffsets(all).all());
                return;
            } catch (IllegalStateException e) {
                if (!(e.getCause() instanceof RetriableException)
                        || Instant.now().isAfter(deadline)) {
                    throw e;
                }
            }
        }
    }

    private static void get(Future<?> future) {
        try {
            future.get();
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
