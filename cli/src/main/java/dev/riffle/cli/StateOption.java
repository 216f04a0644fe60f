package dev.riffle.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option that names the state directory. */
final class StateOption {
    @Option(
            names = "--state-dir",
            paramLabel = "DIR",
            description = "Where a run keeps its checkpoints, and with them any ledger. Default: ${DEFAULT-VALUE}")
    Path directory = Path.of(".riffle", "state");
}
