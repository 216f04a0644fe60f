package dev.riffle.cli;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.cli.console.Console;
import dev.riffle.cli.console.ProgressLine;
import dev.riffle.cli.console.StopSignal;
import dev.riffle.cli.console.Text;
import dev.riffle.client.Description;
import dev.riffle.client.RiffleClient;
import dev.riffle.definition.Definition;
import dev.riffle.jobs.local.LocalRun;
import dev.riffle.jobs.local.RunProgress;
import dev.riffle.store.Rejection;
import java.time.Duration;
import java.util.List;

/** Follows a run on the console until it ends or is stopped, and judges the outcome. */
final class Ingestion {
    private static final Duration POLL = Duration.ofMillis(200);

    private final Console console;
    private final Definition definition;
    private final boolean bounded;

    Ingestion(Console console, Definition definition, boolean bounded) {
        this.console = console;
        this.definition = definition;
        this.bounded = bounded;
    }

    /** Closes the run. Throws if a bounded one did not reach its end, or rejected nearly everything. */
    void run(LocalRun run) {
        RunProgress progress;
        boolean stopped;
        try (run;
                StopSignal stop = StopSignal.install()) {
            stopped = follow(run, stop);
            progress = run.progress();
        }
        // After a stop, the rows read include some that the last snapshot leaves to the next run.
        summarise(progress, stopped ? "Stopped." : "Read " + Text.count(progress.rows()) + " rows.");
        if (bounded && stopped) {
            throw new RiffleException(
                    "Stopped before the end of the input. Run again, without --fresh, to read the rest.");
        }
        if (bounded && RejectionAlarm.isMostlyRejected(progress.rows(), progress.rejected())) {
            throw new InvalidInputException(
                    "Nearly every record was rejected. Correct the definition or the data, and run"
                            + " again with --fresh, since rejected records are not read twice.");
        }
    }

    /** Returns whether the run was stopped by a signal. */
    private boolean follow(LocalRun run, StopSignal stop) {
        ProgressLine line = new ProgressLine(console);
        RejectionAlarm alarm = new RejectionAlarm();
        while (!run.await(POLL)) {
            if (stop.isRaised()) {
                console.notice("Stopping with a last snapshot. Press Ctrl-C again to quit without one.");
                run.stop();
                return true;
            }
            RunProgress progress = run.progress();
            line.update(progress.rows(), details(progress));
            if (alarm.rises(progress.rows(), progress.rejected())) {
                console.warning(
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

    private void summarise(RunProgress progress, String outcome) {
        String name = definition.shape().name();

        if (progress.snapshot() == 0) {
            console.notice(outcome);
            return;
        }
        try (RiffleClient client = RiffleClient.connect(definition.store())) {
            Description description = client.describe(name);
            console.notice(outcome + " Snapshot " + description.snapshot() + " of '" + name + "' covers "
                    + Text.count(description.rowsSeen()) + " rows and stores "
                    + Text.count(description.rowsStored()) + ".");
            description.warnings().forEach(console::warning);
            List<Rejection> rejections = progress.rejected() > 0 ? client.rejects(name) : List.of();
            if (!rejections.isEmpty()) {
                console.warning("Rejected " + Text.count(progress.rejected()) + " record(s); see 'riffle rejects "
                        + name + "'. The last: "
                        + RejectsCommand.summary(rejections.get(rejections.size() - 1)));
            }
        }
    }
}
