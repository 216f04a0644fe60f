package dev.riffle.jobs.local;

import dev.riffle.InvalidInputException;
import dev.riffle.jobs.IngestJob;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * How a {@link LocalRun} runs.
 *
 * @param inputs files and directories to read instead of Kafka; empty for Kafka
 * @param untilEnd whether to stop at the offsets that the topic has at the start
 * @param stateDirectory holds checkpoints, in one directory for each synopsis
 * @param fresh whether to start empty, and replace the stored synopsis with the first snapshot
 * @param savepoint where to start from, in place of the state directory and the store
 */
public record RunOptions(
        List<Path> inputs,
        boolean untilEnd,
        Path stateDirectory,
        int parallelism,
        boolean fresh,
        Optional<Path> savepoint) {
    /** One task for each core, up to four. */
    public static final int DEFAULT_PARALLELISM =
            Math.min(4, Runtime.getRuntime().availableProcessors());

    public RunOptions {
        inputs = List.copyOf(inputs);
        if (parallelism < 1 || parallelism > IngestJob.MAX_PARALLELISM) {
            throw new InvalidInputException(
                    "The parallelism is " + parallelism + "; expected 1 to " + IngestJob.MAX_PARALLELISM + ".");
        }
    }

    public RunOptions(List<Path> inputs, boolean untilEnd, Path stateDirectory, int parallelism, boolean fresh) {
        this(inputs, untilEnd, stateDirectory, parallelism, fresh, Optional.empty());
    }
}
