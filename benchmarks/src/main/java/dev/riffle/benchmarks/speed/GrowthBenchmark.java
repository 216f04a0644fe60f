package dev.riffle.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.definition.Definition;
import dev.riffle.store.StoreReader;
import dev.riffle.store.StoredSnapshot;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The same topic through the job, in turn under each of several definitions that differ in one size. */
final class GrowthBenchmark {
    private static final String DEFAULT = "budget 100,000";

    private GrowthBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        String large = "budget=" + bench.scaled(5_000_000);
        String usual = "budget=" + bench.scaled(100_000);
        String small = "budget=" + bench.scaled(1000);
        // Keys of the JSON again under other names, since an index takes a column once.
        List<String> copies = Stream.of("id", "store", "customer", "distance")
                .map(key -> "columns." + key + "2={type: long, from: " + key + "}")
                .toList();
        Map<String, List<String>> cases = new LinkedHashMap<>();
        cases.put(DEFAULT, List.of(usual));
        cases.put("budget 50,000", List.of("budget=" + bench.scaled(50_000)));
        cases.put("budget 500,000", List.of("budget=" + bench.scaled(500_000)));
        cases.put("budget 5,000,000", List.of(large));
        // The least round budget whose cells hold a million groups.
        String holdsGroups = "budget=" + bench.scaled(2_500_000);
        cases.put("budget 2,500,000, 1,000 groups", List.of(holdsGroups));
        cases.put("budget 2,500,000, 1,000,000 groups", List.of(holdsGroups, "strata=[customer]"));
        cases.put("42 partitions of 1,000 rows", List.of(small, "strata=", "partition={column: placed, by: day}"));
        cases.put("1,000 partitions of 1,000 rows", List.of(small, "strata=", "partition={column: placed, by: hour}"));
        cases.put(
                "2 index columns",
                Stream.concat(copies.stream(), Stream.of(usual)).toList());
        cases.put(
                "13 index columns",
                Stream.concat(
                                copies.stream(),
                                Stream.of(
                                        usual,
                                        "index=[placed, distance, id, country, store, channel, customer, quantity, amount, id2, store2, customer2, distance2]"))
                        .toList());
        cases.keySet().removeIf(name -> !bench.includes(name) && !name.equals(DEFAULT));

        Orders orders = Orders.of(bench.scaled(IngestBenchmark.ROWS));
        ingest(bench, orders, List.of(usual), new Times());
        Map<String, Times> times = new HashMap<>();

        MarkdownTable table =
                new MarkdownTable("Definition", "Thousand rows/s", "Over the first", "Rows held", "Cells", "Store, MB");
        for (int round = 1; round <= bench.runs; round++) {
            for (Map.Entry<String, List<String>> each : cases.entrySet()) {
                Times taken = times.computeIfAbsent(each.getKey(), name -> new Times());
                Definition definition = ingest(bench, orders, each.getValue(), taken);
                if (round == bench.runs) {
                    addSizes(
                            definition,
                            table.row(
                                    each.getKey(),
                                    taken.text(seconds -> (double) orders.rows() / seconds / 1000),
                                    Figures.digits(
                                            requireNonNull(times.get(DEFAULT)).median() / taken.median(), 2)));
                }
            }
        }
        report.say(orders.rows(), " rows, ", bench.runs, " runs: the median, with the least and the greatest.");
        report.say(table);
    }

    private static Definition ingest(Bench bench, Orders orders, List<String> settings, Times times) throws Exception {
        Bench.execute(bench.postgres("growth"), "DROP SCHEMA growth CASCADE");
        Definition definition = bench.definition(
                "growth",
                Stream.concat(
                                settings.stream(),
                                Stream.of(Orders.source(bench, orders.topic(bench)), "publish_every=30s"))
                        .toArray(String[]::new));
        times.add(Times.of(() -> bench.start(definition, List.of(), true).await()));
        orders.requireIn("Riffle with " + settings, Orders.inSynopsis(definition));
        return definition;
    }

    private static void addSizes(Definition definition, List<String> line) {
        try (StoreReader store = StoreReader.open(definition.store())) {
            StoredSnapshot snapshot = store.latest("orders").orElseThrow();
            List<BlockInfo> headers = snapshot.partitions().values().stream()
                    .flatMap(List::stream)
                    .filter(block -> block.content() == Content.HEADER)
                    .toList();
            line.add(Figures.whole(
                    headers.stream().mapToLong(BlockInfo::rowsStored).sum()));
            line.add(Figures.whole(headers.stream().mapToLong(BlockInfo::cells).sum()));
            line.add(Figures.digits((double) new CountedSnapshot(snapshot).bytes() / 1e6, 2));
        }
    }
}
