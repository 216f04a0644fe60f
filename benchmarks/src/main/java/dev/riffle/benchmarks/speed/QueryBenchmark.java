package dev.riffle.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import dev.riffle.answer.Estimate;
import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.client.RiffleClient;
import dev.riffle.definition.Definition;
import dev.riffle.query.QueryEngine;
import dev.riffle.store.StoreReader;
import java.io.Reader;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.postgresql.PGConnection;

/** One mix of queries from a 1% synopsis in PostgreSQL, and from the whole table in DuckDB and in PostgreSQL. */
final class QueryBenchmark {
    static final int ROWS = 50_000_000;
    private static final int WARM_MILLIS = 2000;
    private static final int QUICK_REPEATS = 5;
    private static final String RIFFLE = "Riffle";
    private static final String DUCKDB = "DuckDB";

    private final Bench bench;
    private final Map<String, Engine> engines = new LinkedHashMap<>();
    private final Map<String, Map<String, Times>> times = new LinkedHashMap<>();
    private final Map<String, Map<String, DoubleSummaryStatistics>> errors = new HashMap<>();

    private QueryBenchmark(Bench bench) {
        this.bench = bench;
    }

    static void run(Bench bench, Report report) throws Exception {
        Orders orders = Orders.of(bench.scaled(ROWS));
        String store = synopsis(bench, orders, bench.scaled(ROWS / 100));
        QueryBenchmark benchmark = new QueryBenchmark(bench);
        try (RiffleClient client = RiffleClient.connect(store);
                Connection duckDb = DriverManager.getConnection(duckDb(bench, orders));
                Connection postgres = DriverManager.getConnection(postgres(bench, orders))) {
            orders.requireIn(RIFFLE, Orders.in(client));
            Engine exact = Engine.of(duckDb, true);
            benchmark.engines.put(RIFFLE, Engine.of(client));
            benchmark.engines.put("Riffle, new client", sql -> {
                try (RiffleClient fresh = RiffleClient.connect(store)) {
                    return Engine.of(fresh).answer(sql);
                }
            });
            benchmark.engines.put(DUCKDB, exact);
            benchmark.engines.put("PostgreSQL", Engine.of(postgres, true));
            benchmark.engines.put(
                    "TABLESAMPLE", sql -> Engine.of(postgres, false).answer(QueryMix.sampled(sql)));
            benchmark.engines.keySet().removeIf(name -> !bench.includes(name));
            for (String sql : QueryMix.all().values()) {
                for (long start = System.nanoTime();
                        System.nanoTime() - start < 1_000_000L * bench.scaled(WARM_MILLIS); ) {
                    client.query(sql);
                }
            }
            benchmark.measure(exact);
            report.say(
                    orders.rows(),
                    " rows, ",
                    bench.runs,
                    " runs. Milliseconds: the median, with the least and the greatest; then the error in %.");
            benchmark.print(report);
        }
        try (StoreReader reader = StoreReader.open(store)) {
            CountedSnapshot snapshot =
                    new CountedSnapshot(reader.latest("orders").orElseThrow());
            new QueryEngine(1L << 30).query(QueryMix.SELECTIVE, name -> snapshot, null);
            report.say(
                    "A selective query from a new client fetches ",
                    Figures.percent((double) snapshot.fetched / (double) snapshot.bytes()),
                    "% of ",
                    snapshot.bytes(),
                    " bytes.");
        }
    }

    private void measure(Engine exact) throws Exception {
        Map<String, Map<String, Estimate>> truths = new HashMap<>();
        for (Map.Entry<String, String> query : QueryMix.all().entrySet()) {
            truths.put(query.getKey(), exact.answer(query.getValue()));
        }
        for (Engine engine : engines.values()) {
            // It reads the whole table into the caches.
            engine.answer("SELECT MAX(customer) FROM orders");
        }
        for (int round = 0; round < bench.runs; round++) {
            for (Map.Entry<String, Engine> engine : engines.entrySet()) {
                String name = engine.getKey();
                for (Map.Entry<String, String> query : QueryMix.all().entrySet()) {
                    for (int repeat = 0;
                            repeat < (name.equals(RIFFLE) || name.equals(DUCKDB) ? QUICK_REPEATS : 1);
                            repeat++) {
                        long start = System.nanoTime();
                        Map<String, Estimate> answer = engine.getValue().answer(query.getValue());
                        times(name, query.getKey()).add((double) (System.nanoTime() - start) / 1e9);
                        errors(name, query.getKey())
                                .accept(Engine.error(answer, requireNonNull(truths.get(query.getKey()))));
                    }
                }
            }
        }
    }

    private Times times(String engine, String query) {
        return times.computeIfAbsent(engine, absent -> new LinkedHashMap<>())
                .computeIfAbsent(query, absent -> new Times());
    }

    private DoubleSummaryStatistics errors(String engine, String query) {
        return errors.computeIfAbsent(engine, absent -> new HashMap<>())
                .computeIfAbsent(query, absent -> new DoubleSummaryStatistics());
    }

    private void print(Report report) {
        MarkdownTable table = new MarkdownTable(
                Stream.concat(Stream.of("Query"), engines.keySet().stream()).toList());

        Map<String, Times> medians = new LinkedHashMap<>();
        for (String query : QueryMix.all().keySet()) {
            List<String> row = table.row(query);
            for (String engine : engines.keySet()) {
                double error = errors(engine, query).getAverage();
                row.add(times(engine, query).millis() + (error == 0 ? "" : ", " + Figures.percent(error) + "%"));
                medians.computeIfAbsent(engine, absent -> new Times())
                        .add(times(engine, query).median());
            }
        }
        List<String> median = table.row("median");
        List<String> ratio = table.row("over Riffle's");
        List<String> error = table.row("mean error");
        medians.forEach((engine, all) -> {
            median.add(Figures.digits(1000 * all.median(), 3));
            ratio.add(Figures.digits(
                    all.median() / medians.getOrDefault(RIFFLE, new Times()).median(), 3));
            error.add(Figures.percent(QueryMix.all().keySet().stream()
                            .mapToDouble(query -> errors(engine, query).getAverage())
                            .average()
                            .orElseThrow())
                    + "%");
        });
        report.say(table);
    }

    static String synopsis(Bench bench, Orders orders, int budget) throws Exception {
        Definition definition = bench.definition("synopsis_" + orders.rows(), "budget=" + budget);
        bench.once(
                "synopsis-" + orders.rows(),
                () -> bench.start(definition, List.of(orders.csv(bench)), true).await());
        return definition.store();
    }

    static String duckDb(Bench bench, Orders orders) throws Exception {
        String url = "jdbc:duckdb:" + bench.directory.resolve("orders_" + orders.rows() + ".duckdb");
        bench.once(
                "duckdb-" + orders.rows(),
                () -> Bench.execute(
                        url,
                        "CREATE OR REPLACE TABLE orders " + Orders.TABLE,
                        "COPY orders FROM '" + orders.csv(bench).toString().replace("'", "''") + "' (HEADER)",
                        "CHECKPOINT"));
        return url;
    }

    private static String postgres(Bench bench, Orders orders) throws Exception {
        String url = bench.postgres("warehouse_" + orders.rows());
        bench.once("postgres-" + orders.rows(), () -> {
            Bench.execute(url, "DROP TABLE IF EXISTS orders", "CREATE UNLOGGED TABLE orders " + Orders.TABLE);
            try (Connection connection = DriverManager.getConnection(url);
                    Reader csv = Files.newBufferedReader(orders.csv(bench))) {
                connection
                        .unwrap(PGConnection.class)
                        .getCopyAPI()
                        .copyIn("COPY orders FROM STDIN (FORMAT csv, HEADER)", csv);
            }
            // No index: with a BRIN on the time, PostgreSQL chose plans that were slower for most of these queries.
            Bench.execute(url, "VACUUM ANALYZE orders", "CHECKPOINT");
        });
        return url;
    }
}
