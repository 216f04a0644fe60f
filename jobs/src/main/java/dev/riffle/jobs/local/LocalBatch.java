package dev.riffle.jobs.local;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;

/** Runs batch jobs in this process, with a scratch directory that it removes when closed. */
public final class LocalBatch implements AutoCloseable {

    private final Path scratch;

    /** Adds a job to an environment and executes it. */
    public interface Job<T> {
        T run(StreamExecutionEnvironment environment) throws Exception;
    }

    public LocalBatch() {
        try {
            scratch = Files.createTempDirectory("riffle");
        } catch (IOException e) {
            throw new RiffleException("Cannot create a temporary directory: " + e.getMessage(), e);
        }
    }

    /** Flink's name for a savepoint on this machine. Throws if there is none. */
    public static String savepoint(Path path) {
        Path directory = path.endsWith("_metadata") ? path.resolveSibling("") : path;
        if (!Files.isRegularFile(directory.resolve("_metadata"))) {
            throw new InvalidInputException(
                    "There is no savepoint at " + path + ". Expected a directory with a file _metadata.");
        }
        return location(directory);
    }

    /** Flink's name for any path on this machine. */
    public static String location(Path path) {
        return LocalJob.flinkPath(path.toAbsolutePath().normalize());
    }

    public Path scratch() {
        return scratch;
    }

    public <T> T run(Job<T> job) {
        Configuration settings = LocalCluster.settings(scratch, RunOptions.DEFAULT_PARALLELISM, true);
        settings.set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.BATCH);
        settings.set(CoreOptions.DEFAULT_PARALLELISM, RunOptions.DEFAULT_PARALLELISM);
        settings.set(StateBackendOptions.STATE_BACKEND, "rocksdb");
        // A blocking shuffle asks for more buffers than a pipelined one.
        MemorySize network = MemorySize.ofMebiBytes(128);
        settings.set(TaskManagerOptions.NETWORK_MEMORY_MIN, network);
        settings.set(TaskManagerOptions.NETWORK_MEMORY_MAX, network);
        try {
            return job.run(StreamExecutionEnvironment.createLocalEnvironment(settings));
        } catch (Exception e) {
            throw Failure.of(e).error();
        }
    }

    @Override
    public void close() {
        FileUtils.deleteDirectoryQuietly(scratch.toFile());
    }
}
