package dev.riffle.benchmarks.speed;

import dev.riffle.benchmarks.report.Bars;
import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.definition.Definition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** JSON from Kafka through Riffle's job and through its peers, which take turns after a round to warm up. */
final class IngestBenchmark {
    static final int ROWS = 10_000_000;

    /** Reads a topic to its end, and returns what to ask for its result afterwards. */
    private interface Contender {
        Callable<Orders> ingest(String topic) throws Exception;
    }

    private IngestBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        IngestPeers peers = new IngestPeers(bench);
        Map<String, Contender> contenders = new LinkedHashMap<>();
        contenders.put("Riffle", topic -> {
            Definition definition =
                    bench.definition("ingest", Orders.source(bench, topic), "budget=" + bench.scaled(100_000));
            bench.start(definition, List.of(), true).await();
            return () -> Orders.inSynopsis(definition);
        });
        contenders.put("Parse and discard", peers::parse);
        contenders.put("Flink SQL", peers::groupBy);
        contenders.put("Rows into PostgreSQL", peers::insert);
        contenders.keySet().removeIf(name -> !bench.includes(name));

        Orders warmUp = Orders.of(bench.scaled(ROWS / 10));
        Orders orders = Orders.of(bench.scaled(ROWS));
        Map<String, Times> times = new LinkedHashMap<>();
        for (int round = -2; round < bench.runs; round++) {
            Orders input = round < 0 ? warmUp : orders;
            String topic = input.topic(bench);
            for (Map.Entry<String, Contender> contender : contenders.entrySet()) {
                long start = System.nanoTime();
                Callable<Orders> result = contender.getValue().ingest(topic);
                if (round >= 0) {
                    times.computeIfAbsent(contender.getKey(), name -> new Times())
                            .add((double) (System.nanoTime() - start) / 1e9);
                }
                input.requireIn(contender.getKey(), result.call());
            }
        }

        double own = times.getOrDefault("Riffle", new Times()).median();
        MarkdownTable table = new MarkdownTable("Job", "Thousand rows/s", "Riffle's rate over it");
        Bars bars = new Bars("Ingest from Kafka", "thousand rows/s");
        times.forEach((name, taken) -> {
            table.row(
                    name,
                    taken.text(seconds -> (double) orders.rows() / seconds / 1000),
                    Figures.digits(taken.median() / own, 2));
            bars.add("rate", name, (double) orders.rows() / taken.median() / 1000);
        });
        report.say(orders.rows(), " rows, ", bench.runs, " runs: the median, with the least and the greatest.");
        report.say(table);
        report.plot("ingest", bars);
    }
}
