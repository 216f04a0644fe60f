package dev.riffle.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.riffle.answer.Answer;
import dev.riffle.client.RiffleClient;
import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.jobs.local.LocalBroker;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The first so many {@link Order}s, and what every contender must have found in them. */
record Orders(long rows, long cents) {

    static final String TABLE =
            "(id BIGINT, placed TIMESTAMP, country TEXT, store BIGINT, channel TEXT, customer BIGINT,"
                    + " quantity BIGINT, distance BIGINT, amount DECIMAL(12,2), paid BOOLEAN)";

    /** The keys of a live dashboard, as overrides. */
    static final List<String> LIVE = List.of("recent=placed", "percentiles=[amount]", "distinct=[customer]");

    private static final String DEFINITION = """
            name: orders
            columns: {id: long, placed: timestamp, country: string, store: long, channel: string, customer: long,
                      quantity: long, distance: long, amount: "decimal(12,2)", paid: boolean}
            measures: [amount, quantity]
            index: [placed, distance]
            small_groups: [country]
            strata: [store]
            publish_every: 5s
            """;

    static Orders of(long rows) {
        return of(rows, rows);
    }

    /** The first so many of a stream that fills its hours with so many rows, and then goes on. */
    static Orders of(long count, long rows) {
        return new Orders(
                count,
                LongStream.range(0, count)
                        .parallel()
                        .map(id -> Order.of(id, rows).cents())
                        .sum());
    }

    static Definition definition(String... overrides) {
        return DefinitionReader.parse(DEFINITION, Path.of(""), List.of(overrides));
    }

    static String source(Bench bench, String topic) {
        return "source.kafka={bootstrap: '" + bench.bootstrap() + "', topic: " + topic + "}";
    }

    /** Sends the orders of these ids, of a stream of so many rows. */
    static void send(Bench bench, String topic, long from, long to, long rows) {
        // On a topic that is just being created, a later batch could overtake a refused first one, which is then lost.
        Map<String, Object> settings = Map.of(
                "bootstrap.servers",
                bench.bootstrap(),
                "linger.ms",
                20,
                "batch.size",
                1 << 18,
                "max.in.flight.requests.per.connection",
                1);
        AtomicReference<Exception> failure = new AtomicReference<>();
        try (var producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
            for (long id = from; id < to; id++) {

                var unused = producer.send(
                        new ProducerRecord<>(
                                topic,
                                (int) (id % LocalBroker.PARTITIONS),
                                null,
                                Order.of(id, rows).json().getBytes(UTF_8)),
                        (sent, e) -> failure.compareAndSet(null, e));
            }
        }
        Bench.check(failure.get() == null, "Kafka did not take every order: " + failure.get());
    }

    /** The name of a topic that has these orders as JSON. */
    String topic(Bench bench) throws Exception {
        Path name = bench.directory.resolve("topic-" + rows);
        bench.once("topic-" + rows, () -> {
            Files.writeString(name, "orders-" + UUID.randomUUID());
            send(bench, Files.readString(name), 0, rows, rows);
        });
        return Files.readString(name);
    }

    Path csv(Bench bench) throws Exception {
        Path file = bench.directory.resolve("orders-" + rows + ".csv");
        bench.once("csv-" + rows, () -> {
            try (Writer out = Files.newBufferedWriter(file)) {
                out.write(String.join(",", definition().shape().schema().names()) + "\n");
                for (long id = 0; id < rows; id++) {
                    out.write(Order.of(id, rows).csv() + "\n");
                }
            }
        });
        return file;
    }

    static Orders in(RiffleClient client) {
        Answer answer = client.query("SELECT COUNT(*), SUM(amount) FROM orders");
        Object sum = answer.estimate(0, 1).value();
        return new Orders(
                (long) answer.estimate(0, 0).doubleValue(),
                sum == null ? 0 : ((BigDecimal) sum).unscaledValue().longValueExact());
    }

    static Orders inSynopsis(Definition definition) {
        try (RiffleClient client = RiffleClient.connect(definition.store())) {
            return in(client);
        }
    }

    void requireIn(String contender, Orders found) {
        Bench.check(equals(found), contender + " found " + found + " in place of " + this);
    }
}
