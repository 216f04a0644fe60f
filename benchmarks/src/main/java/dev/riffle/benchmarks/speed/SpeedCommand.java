package dev.riffle.benchmarks.speed;

import dev.riffle.benchmarks.report.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the speed benchmarks, prints their tables and writes their plots. */
@Command(
        name = "speed",
        description = "Times ingest, queries and growth, beside Flink SQL, DuckDB, ClickHouse and PostgreSQL.",
        sortOptions = false)
public final class SpeedCommand implements Callable<Integer> {
    private interface Benchmark {
        void run(Bench bench, Report report) throws Exception;
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    CommandSpec spec;

    @Parameters(
            paramLabel = "BENCHMARK",
            description =
                    "ingest, ledger, condense, queries, live, publish, clickhouse, port, steady, growth or stages. Default: all.")
    List<String> names = List.of();

    @Option(names = "--out", paramLabel = "DIR", description = "Where plots go. Default: ${DEFAULT-VALUE}.")
    Path out = Path.of("target", "plots");

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keeps topics and tables, about 15 GB, for the next run. Default: ${DEFAULT-VALUE}.")
    Path data = Path.of("target", "speed");

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "Timed runs of each contender. Default: ${DEFAULT-VALUE}.")
    int runs = 3;

    @Option(names = "--scale", paramLabel = "F", description = "Multiplies all rows and budgets: 0.001 to 10.")
    double scale = 1;

    @Option(
            names = "--only",
            paramLabel = "REGEX",
            description = "Only the contenders and cases whose names have this, as for a profile.")
    Pattern only = Pattern.compile("");

    @Override
    public Integer call() throws Exception {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("ingest", IngestBenchmark::run);
        all.put("ledger", LedgerBenchmark::run);
        all.put("condense", CondenseBenchmark::run);
        all.put("queries", QueryBenchmark::run);
        all.put("live", LiveBenchmark::run);
        all.put("publish", PublishBenchmark::run);
        all.put("clickhouse", ClickHouseBenchmark::run);
        all.put("port", PortBenchmark::run);
        all.put("steady", SteadyBenchmark::run);
        all.put("growth", GrowthBenchmark::run);
        all.put("stages", StageBenchmark::run);
        if (!all.keySet().containsAll(names)) {
            throw new ParameterException(
                    spec.commandLine(), "The benchmarks are " + names + "; choose from " + all.keySet());
        }
        if (runs < 1 || !(scale >= 0.001 && scale <= 10)) {
            throw new ParameterException(
                    spec.commandLine(), "Give --runs of 1 or more, and a --scale from 0.001 to 10");
        }
        Report report = new Report(spec.commandLine().getOut(), Files.createDirectories(out));
        try (Bench bench = new Bench(Files.createDirectories(data).toAbsolutePath(), runs, scale, only)) {
            for (Map.Entry<String, Benchmark> benchmark : all.entrySet()) {
                if (names.isEmpty() || names.contains(benchmark.getKey())) {
                    report.say("## ", benchmark.getKey());
                    benchmark.getValue().run(bench, report);
                }
            }
        }
        return 0;
    }
}
