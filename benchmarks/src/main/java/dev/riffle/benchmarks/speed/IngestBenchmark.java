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
import java.util.stream.Stream;

/** JSON from Kafka through Riffle's job and through its peers, which take turns after two rounds to warm up. */
final class IngestBenchmark {
    static final int ROWS = 10_000_000;

    /** The first millions of a synopsis cost most, so a longer stream shows what the others cost. */
    private static final int LONG_ROWS = 30_000_000;

    /** They would take minutes a run on the longer stream, and are warm after the first round. */
    private static final List<String> SLOW = List.of("Flink SQL, GROUPING SETS", "Rows into PostgreSQL");

    /** Reads a topic to its end, and returns what to ask for its result afterwards. */
    interface Contender {
        Callable<Orders> ingest(String topic) throws Exception;
    }

    private IngestBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        IngestPeers peers = new IngestPeers(bench);
        Map<String, Contender> contenders = new LinkedHashMap<>();
        contenders.put("Riffle", topic -> ingest(bench, topic, List.of()));
        contenders.put("Riffle, live", topic -> ingest(bench, topic, Orders.LIVE));
        contenders.put("Parse and discard", peers::parse);
        contenders.put("Flink SQL", peers::groupBy);
        contenders.put("Flink SQL, GROUPING SETS", peers::groupingSets);
        contenders.put("Rows into PostgreSQL", peers::insert);
        contenders.keySet().removeIf(name -> !bench.includes(name));

        // The compiler goes on working for a whole run of this size, and on the same cores.
        measure(bench, contenders, Orders.of(bench.scaled(ROWS / 10)), 1);
        Map<String, Contender> quick = new LinkedHashMap<>(contenders);
        quick.keySet().removeAll(SLOW);
        measure(bench, quick, Orders.of(bench.scaled(ROWS)), 1);
        Bars bars = new Bars("Ingest from Kafka", "thousand rows/s");
        MarkdownTable table = new MarkdownTable("Rows", "Job", "Thousand rows/s", "Riffle's rate over it");
        for (int rows : List.of(bench.scaled(ROWS), bench.scaled(LONG_ROWS))) {
            Map<String, Times> times = measure(bench, contenders, Orders.of(rows), bench.runs);
            double own = times.getOrDefault("Riffle", new Times()).median();
            times.forEach((name, taken) -> {
                table.row(
                        Figures.whole(rows),
                        name,
                        taken.text(seconds -> rows / seconds / 1000),
                        Figures.digits(taken.median() / own, 2));
                bars.add(Figures.whole(rows) + " rows", name, rows / taken.median() / 1000);
            });
            contenders.keySet().removeAll(SLOW);
        }
        report.say(bench.runs, " runs: the median, with the least and the greatest.");
        report.say(table);
        report.plot("ingest", bars);
    }

    private static Callable<Orders> ingest(Bench bench, String topic, List<String> keys) throws Exception {
        Definition definition = bench.definition(
                "ingest",
                Stream.concat(keys.stream(), Stream.of(Orders.source(bench, topic), "budget=" + bench.scaled(100_000)))
                        .toArray(String[]::new));
        bench.start(definition, List.of(), true).await();
        return () -> Orders.inSynopsis(definition);
    }

    private static Map<String, Times> measure(Bench bench, Map<String, Contender> contenders, Orders orders, int runs)
            throws Exception {
        return measure(contenders, orders.topic(bench), orders, runs);
    }

    /** Each contender must find these orders in the topic. */
    static Map<String, Times> measure(Map<String, Contender> contenders, String topic, Orders orders, int runs)
            throws Exception {
        Map<String, Times> times = new LinkedHashMap<>();
        for (int round = 0; round < runs; round++) {
            for (Map.Entry<String, Contender> contender : contenders.entrySet()) {
                long start = System.nanoTime();
                Callable<Orders> result = contender.getValue().ingest(topic);
                times.computeIfAbsent(contender.getKey(), name -> new Times())
                        .add((double) (System.nanoTime() - start) / 1e9);
                orders.requireIn(contender.getKey(), result.call());
            }
        }
        return times;
    }
}
