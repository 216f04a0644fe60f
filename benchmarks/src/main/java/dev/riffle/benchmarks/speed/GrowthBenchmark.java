package dev.riffle.benchmarks.speed;

import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.definition.Definition;
import dev.riffle.store.StoreReader;
import dev.riffle.store.StoredSnapshot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The same topic through the job, once under each of several definitions that differ in one size. */
final class GrowthBenchmark {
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
        cases.keySet().removeIf(name -> !bench.includes(name));

        Orders warmUp = Orders.of(bench.scaled(IngestBenchmark.ROWS / 10));
        bench.start(bench.definition("growth", Orders.source(bench, warmUp.topic(bench))), List.of(), true)
                .await();
        Orders orders = Orders.of(bench.scaled(IngestBenchmark.ROWS));
        String source = Orders.source(bench, orders.topic(bench));
        MarkdownTable table = new MarkdownTable("Definition", "Thousand rows/s", "Rows held", "Cells", "Store, MB");
        for (Map.Entry<String, List<String>> each : cases.entrySet()) {
            Bench.execute(bench.postgres("growth"), "DROP SCHEMA growth CASCADE");
            Definition definition = bench.definition(
                    "growth",
                    Stream.concat(each.getValue().stream(), Stream.of(source, "publish_every=30s"))
                            .toArray(String[]::new));
            double seconds =
                    Times.of(() -> bench.start(definition, List.of(), true).await());
            orders.requireIn(each.getKey(), Orders.inSynopsis(definition));
            try (StoreReader store = StoreReader.open(definition.store())) {
                StoredSnapshot snapshot = store.latest("orders").orElseThrow();
                List<BlockInfo> headers = snapshot.partitions().values().stream()
                        .flatMap(List::stream)
                        .filter(block -> block.content() == Content.HEADER)
                        .toList();
                table.row(
                        each.getKey(),
                        Figures.digits((double) orders.rows() / seconds / 1000, 3),
                        Figures.whole(headers.stream()
                                .mapToLong(BlockInfo::rowsStored)
                                .sum()),
                        Figures.whole(
                                headers.stream().mapToLong(BlockInfo::cells).sum()),
                        Figures.digits((double) new CountedSnapshot(snapshot).bytes() / 1e6, 2));
            }
        }
        report.say(orders.rows(), " rows, one run each.");
        report.say(table);
    }
}
