package dev.riffle.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import dev.riffle.answer.Estimate;
import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.client.RiffleClient;
import dev.riffle.definition.Definition;
import dev.riffle.store.StoreReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One file of orders into Riffle, into a table of ClickHouse, and into such a table with materialized views of the declared groups. */
final class ClickHouseBenchmark {
    private static final int ROWS = 20_000_000;
    private static final int WARMING_TURNS = 60;
    private static final int TURNS_PER_RUN = 5;
    private static final String RIFFLE = "Riffle";
    private static final String RAW = "ClickHouse";
    private static final String VIEWS = "ClickHouse with views";
    private static final List<String> CONTENDERS = List.of(RIFFLE, RAW, VIEWS);

    private static final String TABLE = """
            CREATE TABLE orders (id Int64 CODEC(Delta, ZSTD), placed DateTime64(3, 'UTC') CODEC(Delta, ZSTD),
            country LowCardinality(String), store Int32, channel LowCardinality(String), customer Int32, quantity Int16,
            distance Int32, amount Decimal(12, 2), paid Bool) ENGINE = MergeTree ORDER BY placed""";

    private static final String SUMS =
            "rows SimpleAggregateFunction(sum, UInt64), total SimpleAggregateFunction(sum, Decimal(38, 2)), items SimpleAggregateFunction(sum, Int64)";

    private final Bench bench;
    private final Orders orders;
    private final ClickHouse clickHouse;
    private final Definition definition;

    private ClickHouseBenchmark(Bench bench, ClickHouse clickHouse) throws Exception {
        this.bench = bench;
        this.orders = Orders.of(bench.scaled(ROWS));
        this.clickHouse = clickHouse;
        this.definition = bench.definition(
                "rival",
                Stream.concat(Orders.LIVE.stream(), Stream.of("budget=" + bench.scaled(100_000)))
                        .toArray(String[]::new));
    }

    static void run(Bench bench, Report report) throws Exception {
        try (ClickHouse clickHouse = new ClickHouse(bench)) {
            ClickHouseBenchmark benchmark = new ClickHouseBenchmark(bench, clickHouse);
            report.say(
                    benchmark.orders.rows(),
                    " rows, ",
                    bench.runs,
                    " runs, ClickHouse ",
                    clickHouse.run("SELECT version()").rows().get(0).get(0),
                    ".");
            report.say(benchmark.ingest());
            report.say("Milliseconds: the median, with the least and the greatest; then the error in %.");
            report.say(benchmark.ask());
        }
    }

    private MarkdownTable ingest() throws Exception {
        Path file = orders.csv(bench);
        bench.start(definition, List.of(Orders.of(orders.rows() / 10).csv(bench)), true)
                .await();
        Map<String, Times> times = Map.of(RIFFLE, new Times(), RAW, new Times(), VIEWS, new Times());
        for (int run = 0; run < bench.runs; run++) {
            requireNonNull(times.get(RIFFLE))
                    .add(Times.of(
                            () -> bench.start(definition, List.of(file), true).await()));
            orders.requireIn(RIFFLE, Orders.inSynopsis(definition));
            requireNonNull(times.get(RAW)).add(load("raw", file));
            requireNonNull(times.get(VIEWS)).add(load("viewed", file));
        }
        MarkdownTable table = new MarkdownTable("Contender", "Thousand rows/s", "On disk, MB");
        try (StoreReader store = StoreReader.open(definition.store())) {
            Map<String, Long> bytes = Map.of(
                    RIFFLE,
                    new CountedSnapshot(store.require("orders")).bytes(),
                    RAW,
                    bytes("raw"),
                    VIEWS,
                    bytes("viewed"));
            for (String name : CONTENDERS) {
                table.row(
                        name,
                        requireNonNull(times.get(name)).text(seconds -> (double) orders.rows() / seconds / 1000),
                        Figures.digits((double) requireNonNull(bytes.get(name)) / 1e6, 3));
            }
        }
        return table;
    }

    /** Returns the seconds of the insert. The merges that follow are not counted, and end before the next contender starts. */
    private double load(String database, Path file) throws IOException {
        for (String sql : List.of(
                "DROP DATABASE IF EXISTS " + database + " SYNC",
                "CREATE DATABASE " + database,
                "USE " + database,
                TABLE)) {
            clickHouse.run(sql);
        }
        List<String> tables = new ArrayList<>(List.of("orders"));
        if (database.equals("viewed")) {
            tables.add(view("by_country", "5 MINUTE", "country", ", country LowCardinality(String)", ", country"));
            tables.add(view("by_store", "1 HOUR", "store", ", store Int32", ", store"));
            tables.add(
                    view(
                            "by_time",
                            "5 MINUTE",
                            "",
                            ", amounts AggregateFunction(quantileDD(0.01, 0.95), Float64), customers AggregateFunction(uniqCombined(13), Int32)",
                            ", quantileDDState(0.01, 0.95)(toFloat64(amount)) AS amounts, uniqCombinedState(13)(customer) AS customers"));
        }
        double seconds = clickHouse
                .run("INSERT INTO orders SELECT * FROM file('" + file.toString().replace("'", "''")
                        + "', CSVWithNames)")
                .seconds();
        for (String table : tables) {
            clickHouse.run("OPTIMIZE TABLE " + table + " FINAL");
        }
        orders.requireIn(
                RAW,
                new Orders(
                        clickHouse.number("SELECT count() FROM orders"),
                        clickHouse.number("SELECT toInt64(100 * sum(amount)) FROM orders")));
        return seconds;
    }

    /** Returns its name. */
    private String view(String name, String step, String key, String moreColumns, String moreValues)
            throws IOException {
        String keys = key.isEmpty() ? "placed" : "placed, " + key;
        clickHouse.run("CREATE TABLE " + name + " (placed DateTime('UTC'), " + SUMS + moreColumns
                + ") ENGINE = AggregatingMergeTree ORDER BY (" + keys + ")");
        clickHouse.run("CREATE MATERIALIZED VIEW into_" + name + " TO " + name
                + " AS SELECT toStartOfInterval(placed, INTERVAL " + step
                + ") AS placed, count() AS rows, sum(amount) AS total, sum(quantity) AS items" + moreValues
                + " FROM orders GROUP BY " + keys);
        return name;
    }

    private long bytes(String database) throws IOException {
        return clickHouse.number(
                "SELECT sum(bytes_on_disk) FROM system.parts WHERE active AND database = '" + database + "'");
    }

    private MarkdownTable ask() throws Exception {
        MarkdownTable table = new MarkdownTable(
                Stream.concat(Stream.of("Query"), CONTENDERS.stream()).toList());
        clickHouse.run("USE viewed");
        try (RiffleClient client = RiffleClient.connect(definition.store())) {
            for (int turn = 0; turn < WARMING_TURNS; turn++) {
                Panels.all().forEach(panel -> client.query(panel.riffle()));
            }
            for (Panels.Panel panel : Panels.all()) {
                Map<String, Estimate> truth = numbers(clickHouse.run(panel.exact()));
                Times own = new Times();
                Times raw = new Times();
                Times viewed = new Times();
                for (int turn = 0; turn < TURNS_PER_RUN * bench.runs; turn++) {
                    own.add(Times.of(() -> client.query(panel.riffle())));
                    raw.add(clickHouse.run(panel.raw()).seconds());
                    viewed.add(clickHouse.run(panel.viewed()).seconds());
                }
                table.row(
                        panel.name(),
                        cell(own, Engine.of(client).answer(panel.riffle()), truth),
                        cell(raw, numbers(clickHouse.run(panel.raw())), truth),
                        cell(viewed, numbers(clickHouse.run(panel.viewed())), truth));
            }
        }
        return table;
    }

    private static String cell(Times times, Map<String, Estimate> answer, Map<String, Estimate> truth) {
        double error = truth.isEmpty() ? 0 : Engine.error(answer, truth);
        return times.millis() + (error == 0 ? "" : ", " + Figures.percent(error) + "%");
    }

    /** By their keys as Riffle's client spells them. */
    private static Map<String, Estimate> numbers(ClickHouse.Reply reply) {
        Map<String, Estimate> numbers = new HashMap<>();
        for (List<String> row : reply.rows()) {
            List<String> key = row.subList(0, row.size() - 1).stream()
                    .map(value -> value.matches("\\d{4}-\\d\\d-\\d\\d .*")
                            ? LocalDateTime.parse(value.replace(' ', 'T')).toString()
                            : value)
                    .toList();
            numbers.put(
                    key.toString(), new Estimate(Double.parseDouble(row.get(row.size() - 1)), null, null, false, 0));
        }
        return numbers;
    }
}
