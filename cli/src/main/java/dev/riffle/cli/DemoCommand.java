package dev.riffle.cli;

import dev.riffle.cli.console.StopSignal;
import dev.riffle.cli.demo.Demo;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Run the whole pipeline here, and show estimates beside exact answers.",
        footer = {"", "It streams generated sales through Kafka and Flink into SQLite, and keeps only the store."})
final class DemoCommand extends Subcommand {
    @Option(names = "--rows", paramLabel = "N", description = "The number of sales. Default: ${DEFAULT-VALUE}")
    int rows = 2_000_000;

    @Option(names = "--dir", paramLabel = "DIR", description = "Where the store goes. Default: ${DEFAULT-VALUE}")
    Path directory = Path.of(".riffle", "demo");

    @Override
    public Integer call() {
        try (StopSignal stop = StopSignal.install()) {
            new Demo(console(), stop, directory, rows).run();
        }
        return Main.DONE;
    }
}
