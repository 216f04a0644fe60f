package dev.riffle.cli;

import dev.riffle.cli.demo.Demo;
import dev.riffle.cli.terminal.Keyboard;
import dev.riffle.cli.terminal.StopSignal;
import dev.riffle.server.http.ServeOptions;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Run the whole pipeline here, and show estimates beside exact answers.",
        footer = {"", "It streams generated sales through Kafka and Flink into SQLite, and keeps only the store."})
final class DemoCommand extends Subcommand {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    @Option(names = "--rows", paramLabel = "N", description = "The number of sales. Default: ${DEFAULT-VALUE}")
    int rows = 2_000_000;

    @Option(names = "--dir", paramLabel = "DIR", description = "Where the store goes. Default: ${DEFAULT-VALUE}")
    Path directory = Path.of(".riffle", "demo");

    @Override
    public Integer call() throws InterruptedException {
        String store;
        try (StopSignal stop = StopSignal.install()) {
            store = new Demo(terminal(), stop, directory, rows).run();
        }
        if (Keyboard.isPresent()) {
            terminal().notice("\nServe the console now? Type y and Enter within " + PATIENCE.toSeconds() + " seconds.");
            if (Keyboard.saysYes(System.in, PATIENCE)) {
                ServeCommand.serve(main, store, ServeOptions.local(), null, sql -> {});
            }
        }
        return Main.DONE;
    }
}
