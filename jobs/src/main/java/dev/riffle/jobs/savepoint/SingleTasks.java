package dev.riffle.jobs.savepoint;

import dev.riffle.jobs.local.LocalBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.state.api.runtime.SavepointLoader;

/**
 * Publish and retain have a maximum parallelism of 1, so that no autoscaler can multiply them. The State Processor API
 * refuses to write such state. It is therefore written for two tasks, all to the first, and narrowed here.
 */
final class SingleTasks {
    static final int WRITTEN_TASKS = 2;

    private SingleTasks() {}

    static void narrow(Path savepoint) throws IOException {
        CheckpointMetadata written = SavepointLoader.loadSavepointMetadata(LocalBatch.location(savepoint));
        List<OperatorState> operators = written.getOperatorStates().stream()
                .map(operator -> operator.getMaxParallelism() == WRITTEN_TASKS ? firstTask(operator) : operator)
                .toList();
        try (OutputStream out = Files.newOutputStream(savepoint.resolve("_metadata"))) {
            Checkpoints.storeCheckpointMetadata(
                    new CheckpointMetadata(
                            written.getCheckpointId(),
                            operators,
                            written.getMasterStates(),
                            written.getCheckpointProperties()),
                    out);
        }
    }

    private static OperatorState firstTask(OperatorState operator) {
        OperatorState first = new OperatorState(
                operator.getOperatorName().orElse(null),
                operator.getOperatorUid().orElse(null),
                operator.getOperatorID(),
                1,
                1);
        first.putState(0, operator.getState(0));
        return first;
    }
}
