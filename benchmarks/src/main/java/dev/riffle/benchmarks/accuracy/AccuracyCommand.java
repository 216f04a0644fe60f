package dev.riffle.benchmarks.accuracy;

import dev.riffle.benchmarks.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs experiments, prints their tables and writes their plots. */
@Command(
        name = "accuracy",
        description = "Repeats the papers' experiments through Riffle, beside uniform, reservoir and VarOpt samples.",
        sortOptions = false)
public final class AccuracyCommand implements Runnable {
    private static final double LEAST_SCALE = 0.0001;
    private static final double GREATEST_SCALE = 10;

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    CommandSpec spec;

    @Parameters(
            paramLabel = "EXPERIMENT",
            description = "relevancy-4, relevancy-13, allocation, small-groups, outliers, weaknesses or coverage."
                    + " Default: all.")
    List<String> names = List.of();

    @Option(names = "--out", paramLabel = "DIR", description = "Where plots go. Default: ${DEFAULT-VALUE}.")
    Path out = Path.of("target", "plots");

    @Option(names = "--seeds", paramLabel = "N", description = "Samples for each figure. Default: 1 to 20, by cost.")
    @Nullable
    Integer seeds;

    @Option(names = "--scale", paramLabel = "F", description = "Multiplies all rows and budgets: 0.0001 to 10.")
    double scale = 1;

    @Option(
            names = "--whole-tables",
            description = "In relevancy, stream the thesis's 144M and 72M rows instead of a tenth of them.")
    boolean wholeTables;

    private static Map<String, BiConsumer<Settings, Report>> experiments() {
        Map<String, BiConsumer<Settings, Report>> all = new LinkedHashMap<>();
        all.put("relevancy-4", RelevancyExperiment::runFour);
        all.put("relevancy-13", RelevancyExperiment::runThirteen);
        all.put("allocation", AllocationExperiment::run);
        all.put("small-groups", SmallGroupExperiment::run);
        all.put("outliers", OutlierExperiment::run);
        all.put("weaknesses", WeaknessExperiment::run);
        all.put("coverage", CoverageExperiment::run);
        return all;
    }

    @Override
    public void run() {
        Map<String, BiConsumer<Settings, Report>> all = experiments();
        for (String name : names) {
            if (!all.containsKey(name)) {
                throw refusal("There is no experiment '" + name + "'; choose from " + String.join(", ", all.keySet()));
            }
        }
        if (!(scale >= LEAST_SCALE && scale <= GREATEST_SCALE)) {
            throw refusal("--scale is " + scale + "; give a factor from 0.0001 to 10");
        }
        if (seeds != null && seeds < 1) {
            throw refusal("--seeds is " + seeds + "; give 1 or more");
        }
        try {
            Files.createDirectories(out);
        } catch (IOException e) {
            throw refusal("--out is " + out + ", which cannot be made a directory; choose another");
        }
        Settings settings =
                new Settings(scale, seeds == null ? OptionalInt.empty() : OptionalInt.of(seeds), wholeTables);
        Report report = new Report(spec.commandLine().getOut(), out);
        all.forEach((name, experiment) -> {
            if (names.isEmpty() || names.contains(name)) {
                long start = System.nanoTime();
                report.say("## ", name);
                experiment.accept(settings, report);
                spec.commandLine()
                        .getErr()
                        .println(name + " took " + (System.nanoTime() - start) / 1_000_000_000 + " s");
            }
        });
    }

    private ParameterException refusal(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
