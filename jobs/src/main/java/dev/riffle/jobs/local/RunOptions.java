package dev.riffle.jobs.local;

import dev.riffle.InvalidInputException;
import dev.riffle.jobs.IngestJob;
import java.nio.file.Path;
import java.util.List;

/**
 * How a {@link LocalRun} runs.
 *
 * @param inputs files and directories to read instead of Kafka; empty for Kafka
 * @param untilEnd whether to stop at the offsets that the topic has at the start
 * @param stateDirectory holds checkpoints, in one directory for each synopsis
 * @param fresh whether to start empty, and replace the stored synopsis with the first snapshot
 */
public record RunOptions(List<Path> inputs, boolean untilEnd, Path stateDirectory, int parallelism, boolean fresh) {
    public RunOptions {
        inputs = List.copyOf(inputs);
        if (parallelism < 1 || parallelism > IngestJob.MAX_PARALLELISM) {
            throw new InvalidInputException(
                    "The parallelism is " + parallelism + "; expected 1 to " + IngestJob.MAX_PARALLELISM + ".");
        }
    }
}
