package dev.riffle.benchmarks;

import dev.riffle.benchmarks.accuracy.AccuracyCommand;
import dev.riffle.benchmarks.limits.LimitsCommand;
import dev.riffle.benchmarks.soak.SoakCommand;
import dev.riffle.benchmarks.speed.SpeedCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** What {@code benchmarks/run} starts. */
@Command(
        name = "benchmarks/run",
        description = "Measures Riffle beside its peers.",
        subcommands = {AccuracyCommand.class, SpeedCommand.class, SoakCommand.class, LimitsCommand.class},
        synopsisSubcommandLabel = "COMMAND")
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Main());
    }
}
