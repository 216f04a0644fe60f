package dev.riffle.benchmarks.speed;

import dev.riffle.answer.Answer;
import dev.riffle.benchmarks.report.Bars;
import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.client.RiffleClient;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The mix of queries from Riffle and from DuckDB in turns, with ever other constants, while Riffle's job reads on and publishes. */
final class LiveBenchmark {
    private static final int ROWS_PER_SECOND = 5000;
    private static final int WARMING_TURNS = 100;
    private static final int ROUNDS_PER_RUN = 6;

    /** Riffle's turns for each of DuckDB's, so that each has the machine for about as long. */
    private static final int TURNS_PER_ROUND = 12;

    private static final List<Integer> THREADS = List.of(1, 2, 16);

    private final Map<String, Times> own = new LinkedHashMap<>();
    private final Map<String, Times> first = new LinkedHashMap<>();
    private final Map<String, Times> exact = new LinkedHashMap<>();
    private final Map<String, Long> snapshots = new HashMap<>();
    private final Map<Integer, Times> perQuery = new LinkedHashMap<>();
    private int turn;

    private LiveBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        Orders orders = Orders.of(bench.scaled(QueryBenchmark.ROWS));
        LiveBenchmark benchmark = new LiveBenchmark();
        ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
        try (Connection duckDb = DriverManager.getConnection(QueryBenchmark.duckDb(bench, orders));
                LiveJob job = new LiveJob(
                        bench,
                        orders.rows(),
                        orders.csv(bench),
                        List.of("budget=" + bench.scaled(QueryBenchmark.ROWS / 100)));
                RiffleClient client = RiffleClient.connect(job.definition.store())) {
            job.await();
            Future<?> sending = sender.scheduleAtFixedRate(
                    () -> job.send(2L * bench.scaled(ROWS_PER_SECOND)), 0, 2, TimeUnit.SECONDS);
            Engine peer = Engine.of(duckDb, true);
            new LiveBenchmark().round(client, peer, (int) Math.min(WARMING_TURNS, orders.rows() / 10_000));
            long before = client.query(QueryMix.SELECTIVE).snapshot();
            for (int round = 0;
                    round < ROUNDS_PER_RUN * bench.runs || benchmark.first.size() < benchmark.own.size();
                    round++) {
                benchmark.round(client, peer, TURNS_PER_ROUND);
            }
            long publishes = client.query(QueryMix.SELECTIVE).snapshot() - before;
            for (int run = 0; run < bench.runs; run++) {
                for (int threads : THREADS) {
                    benchmark.share(client, threads);
                }
            }
            Bench.check(sending.cancel(false), "The stream has stopped");
            sender.shutdown();
            Bench.check(sender.awaitTermination(1, TimeUnit.MINUTES), "The stream does not stop");
            job.check();
            report.say(
                    orders.rows(),
                    " rows and ",
                    publishes,
                    " publishes. Milliseconds: the median, with the least and the greatest.");
            benchmark.print(report);
        } finally {
            sender.shutdownNow();
        }
    }

    private void round(RiffleClient client, Engine peer, int turns) throws Exception {
        for (int left = turns; left > 0; left--) {
            for (Map.Entry<String, String> query : QueryMix.all(++turn).entrySet()) {
                long start = System.nanoTime();
                long snapshot = client.query(query.getValue()).snapshot();
                double seconds = (double) (System.nanoTime() - start) / 1e9;
                of(own, query.getKey()).add(seconds);
                Long last = snapshots.put(query.getKey(), snapshot);
                if (last != null && last != snapshot) {
                    of(first, query.getKey()).add(seconds);
                }
            }
        }
        for (Map.Entry<String, String> query : QueryMix.all(turn).entrySet()) {
            of(exact, query.getKey()).add(Times.of(() -> peer.answer(query.getValue())));
        }
    }

    /** Threads share one client. */
    private void share(RiffleClient client, int threads) throws Exception {
        List<Callable<Answer>> queries = new ArrayList<>();
        for (int left = 3 * TURNS_PER_ROUND; left > 0; left--) {
            QueryMix.all(++turn).values().forEach(sql -> queries.add(() -> client.query(sql)));
        }
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            double seconds = Times.of(() -> {
                for (Future<Answer> answer : pool.invokeAll(queries)) {
                    answer.get();
                }
            });
            perQuery.computeIfAbsent(threads, absent -> new Times()).add(seconds / queries.size());
        } finally {
            pool.shutdown();
        }
    }

    private static Times of(Map<String, Times> times, String query) {
        return times.computeIfAbsent(query, absent -> new Times());
    }

    private void print(Report report) {
        MarkdownTable table =
                new MarkdownTable("Query", "Riffle", "Its first from a snapshot", "DuckDB", "DuckDB over Riffle");
        Times ownMedians = new Times();
        Times firstMedians = new Times();
        Times exactMedians = new Times();
        Bars plot = new Bars("Time of each query", "ms").logarithmic();
        own.forEach((query, times) -> {
            double peer = of(exact, query).median();
            table.row(
                    query,
                    times.millis(),
                    of(first, query).millis(),
                    of(exact, query).millis(),
                    Figures.digits(peer / times.median(), 2));
            ownMedians.add(times.median());
            firstMedians.add(of(first, query).median());
            exactMedians.add(peer);
            plot.add("Riffle", query, 1000 * times.median());
            plot.add("DuckDB", query, 1000 * peer);
        });
        table.row(
                "median",
                Figures.digits(1000 * ownMedians.median(), 3),
                Figures.digits(1000 * firstMedians.median(), 3),
                Figures.digits(1000 * exactMedians.median(), 3),
                Figures.digits(exactMedians.median() / ownMedians.median(), 2));
        report.say(table);
        MarkdownTable threads = new MarkdownTable("Threads on one client", "Queries a second");
        perQuery.forEach((count, times) -> threads.row(count.toString(), times.text(seconds -> 1 / seconds)));
        report.say(threads);
        report.plot("live", plot);
    }
}
