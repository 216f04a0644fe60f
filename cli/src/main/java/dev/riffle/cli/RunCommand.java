package dev.riffle.cli;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.cli.console.ProgressLine;
import dev.riffle.cli.console.StopSignal;
import dev.riffle.cli.console.Text;
import dev.riffle.client.Description;
import dev.riffle.client.RiffleClient;
import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.jobs.local.LocalRun;
import dev.riffle.jobs.local.RunOptions;
import dev.riffle.jobs.local.RunProgress;
import dev.riffle.store.Rejection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Keep a synopsis current, with Flink in this process.",
        sortOptions = false,
        customSynopsis = "riffle run DEFINITION [--input FILE...] [OPTIONS]",
        footer = {
            "",
            "It reads Kafka until Ctrl-C, which publishes a last snapshot. It continues the synopsis of that",
            "name, and counts no offset or unchanged file twice. For example:",
            "  riffle run flights.yaml --input flights.csv.gz"
        })
final class RunCommand extends Subcommand {
    private static final Duration POLL = Duration.ofMillis(200);

    @Parameters(index = "0", paramLabel = "DEFINITION", description = "The definition file. Give it before --input.")
    Path file = Path.of("");

    @Option(
            names = "--input",
            arity = "1..*",
            paramLabel = "FILE",
            description = "Read these CSV, JSON or Avro files (also .gz, and directories) instead of Kafka.")
    List<Path> inputs = new ArrayList<>();

    @Option(names = "--until-end", description = "Stop at the offsets that the topic has now.")
    boolean untilEnd;

    @Option(names = "--store", paramLabel = "URL", description = "The store's JDBC URL, in place of the definition's.")
    @Nullable
    String store;

    @Option(names = "--state-dir", paramLabel = "DIR", description = "Where checkpoints go. Default: ${DEFAULT-VALUE}")
    Path stateDirectory = Path.of(".riffle", "state");

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "The number of parallel tasks. Default: the cores, up to 4.")
    int parallelism = Math.min(4, Runtime.getRuntime().availableProcessors());

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a key of the definition, such as source.kafka.topic=test.")
    List<String> overrides = new ArrayList<>();

    @Option(names = "--fresh", description = "Start empty, and replace the stored synopsis.")
    boolean fresh;

    @Override
    public Integer call() {
        if (store != null) {
            overrides.add("store=" + store);
        }
        Definition definition = DefinitionReader.read(file, overrides);
        RunOptions options = new RunOptions(inputs, untilEnd, stateDirectory, parallelism, fresh);
        RunProgress progress;
        boolean stopped;
        try (LocalRun run = LocalRun.start(definition, options, console()::notice);
                StopSignal stop = StopSignal.install()) {
            stopped = follow(run, stop);
            progress = run.progress();
        }
        // After a stop, the rows read include some that the last snapshot leaves to the next run.
        summarise(definition, progress, stopped ? "Stopped." : "Read " + Text.count(progress.rows()) + " rows.");
        if (isBounded() && stopped) {
            throw new RiffleException(
                    "Stopped before the end of the input. Run again, without --fresh, to read the rest.");
        }
        if (isBounded() && RejectionAlarm.isMostlyRejected(progress.rows(), progress.rejected())) {
            throw new InvalidInputException(
                    "Nearly every record was rejected. Correct the definition or the data, and run"
                            + " again with --fresh, since rejected records are not read twice.");
        }
        return Main.DONE;
    }

    /** Returns whether the run was stopped by a signal. */
    private boolean follow(LocalRun run, StopSignal stop) {
        ProgressLine line = new ProgressLine(console());
        RejectionAlarm alarm = new RejectionAlarm();
        while (!run.await(POLL)) {
            if (stop.isRaised()) {
                console().notice("Stopping with a last snapshot. Press Ctrl-C again to quit without one.");
                run.stop();
                return true;
            }
            RunProgress progress = run.progress();
            line.update(progress.rows(), details(progress));
            if (alarm.rises(progress.rows(), progress.rejected())) {
                console()
                        .warning(
                                "Nearly every record is being rejected. After the next snapshot, 'riffle rejects' shows why.");
            }
        }
        return false;
    }

    private static String details(RunProgress progress) {
        return (progress.rejected() > 0 ? ", " + Text.count(progress.rejected()) + " rejected" : "")
                + (progress.lag().isPresent()
                        ? ", lag " + Text.count(progress.lag().getAsLong())
                        : "")
                + (progress.snapshot() > 0 ? ", snapshot " + progress.snapshot() : ", no snapshot yet");
    }

    private void summarise(Definition definition, RunProgress progress, String outcome) {
        String name = definition.shape().name();

        if (progress.snapshot() == 0) {
            console().notice(outcome);
            return;
        }
        try (RiffleClient client = RiffleClient.connect(definition.store())) {
            Description description = client.describe(name);
            console()
                    .notice(outcome + " Snapshot " + description.snapshot() + " of '" + name + "' covers "
                            + Text.count(description.rowsSeen()) + " rows and stores "
                            + Text.count(description.rowsStored()) + ".");
            description.warnings().forEach(console()::warning);
            List<Rejection> rejections = progress.rejected() > 0 ? client.rejects(name) : List.of();
            if (!rejections.isEmpty()) {
                console()
                        .warning("Rejected " + Text.count(progress.rejected()) + " record(s); see 'riffle rejects "
                                + name + "'. The last: "
                                + RejectsCommand.summary(rejections.get(rejections.size() - 1)));
            }
        }
    }

    private boolean isBounded() {
        return untilEnd || !inputs.isEmpty();
    }
}
