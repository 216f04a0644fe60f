package dev.riffle.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.definition.Definition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Upserts from Kafka through Riffle's ledger, and through Flink SQL, which keeps each key's row in RocksDB too. */
final class LedgerBenchmark {
    private static final int KEYS = 5_000_000;

    /** So that one record in five is an update. */
    private static final int INSERTS_PER_UPDATE = 4;

    /** A topic of upserts, and the table that they leave. */
    private record Upserts(String topic, long records, Orders table) {}

    private LedgerBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        // An earlier run had another port, and so its ledger would be kept as that of another store.
        FileUtils.deleteDirectory(bench.state().toFile());
        IngestPeers peers = new IngestPeers(bench);
        Map<String, IngestBenchmark.Contender> contenders = new LinkedHashMap<>();
        contenders.put("Riffle", topic -> {
            Definition definition = bench.definition(
                    "ledger",
                    Orders.source(bench, topic),
                    "source.upserts=true",
                    "key=[id]",
                    "budget=" + bench.scaled(100_000));
            bench.start(definition, List.of(), true).await();
            return () -> Orders.inSynopsis(definition);
        });
        contenders.put("Flink SQL", peers::groupUpserts);
        contenders.keySet().removeIf(name -> !bench.includes(name));

        Upserts warmUp = upserts(bench, bench.scaled(KEYS / 5), false);
        IngestBenchmark.measure(contenders, warmUp.topic, warmUp.table, 1);
        MarkdownTable table =
                new MarkdownTable("Keys", "Job", "Thousand records/s", "Riffle's rate over it", "Bytes a key");
        for (boolean rising : List.of(true, false)) {
            Upserts upserts = upserts(bench, bench.scaled(KEYS), rising);
            Map<String, Times> times = IngestBenchmark.measure(contenders, upserts.topic, upserts.table, bench.runs);
            double own = times.getOrDefault("Riffle", new Times()).median();
            for (Map.Entry<String, Times> taken : times.entrySet()) {
                table.row(
                        Figures.whole(upserts.table.rows()) + (rising ? ", rising" : ", scattered"),
                        taken.getKey(),
                        taken.getValue().text(seconds -> (double) upserts.records / seconds / 1000),
                        Figures.digits(taken.getValue().median() / own, 2),
                        taken.getKey().equals("Riffle")
                                ? Figures.digits(
                                        (double) bytesIn(bench.state().resolve("orders"))
                                                / (double) upserts.table.rows(),
                                        2)
                                : "");
            }
        }
        report.say(bench.runs, " runs: the median, with the least and the greatest.");
        report.say(table);
    }

    /** Each update gives another amount to an order that was drawn evenly from all before it. */
    private static Upserts upserts(Bench bench, int keys, boolean rising) throws Exception {
        String label = "upserts-" + keys + (rising ? "" : "-scattered");
        Path name = bench.directory.resolve(label);
        long[] cents = new long[keys];
        bench.once(label, () -> {
            String topic = "upserts-" + UUID.randomUUID();
            Map<String, Object> settings = Map.of(
                    "bootstrap.servers",
                    bench.bootstrap(),
                    "linger.ms",
                    20,
                    "batch.size",
                    1 << 18,
                    "max.in.flight.requests.per.connection",
                    1);
            try (var producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
                // A message that fails to arrive shows in the totals, which are checked.
                generate(keys, plain -> {
                    // An odd factor maps 40 bits to 40 bits one to one.
                    Order order =
                            rising ? plain : plain.with((plain.id() * 0x9E3779B97FL) & ((1L << 40) - 1), plain.cents());
                    var unused = producer.send(new ProducerRecord<>(
                            topic,
                            ("{\"id\":" + order.id() + "}").getBytes(UTF_8),
                            order.json().getBytes(UTF_8)));
                });
            }
            Files.writeString(name, topic);
        });
        generate(keys, order -> cents[(int) order.id()] = order.cents());
        return new Upserts(
                Files.readString(name),
                keys + keys / INSERTS_PER_UPDATE,
                new Orders(keys, Arrays.stream(cents).sum()));
    }

    private static void generate(int keys, Consumer<Order> out) {
        Random random = new Random(1);
        for (int id = 0; id < keys; id++) {
            out.accept(Order.of(id, keys));
            if ((id + 1) % INSERTS_PER_UPDATE == 0) {
                int updated = random.nextInt(id + 1);
                out.accept(Order.of(updated, keys)
                        .with(updated, Order.of((long) keys + id, keys).cents()));
            }
        }
    }

    private static long bytesIn(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            return files.filter(Files::isRegularFile)
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }
}
