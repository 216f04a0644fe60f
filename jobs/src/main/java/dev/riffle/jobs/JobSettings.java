package dev.riffle.jobs;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Definition;
import dev.riffle.jobs.ledger.Shards;
import java.time.Duration;
import java.util.Map;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.core.execution.CheckpointingMode;

/** The Flink settings that the job brings, and those that it cannot do without. */
final class JobSettings {
    /** Part of every savepoint. */
    static final int MAX_PARALLELISM = Shards.COUNT;

    /** A ledger looks up many keys that it does not have, and writes each entry several times as RocksDB compacts. */
    private static final Map<String, String> FOR_A_LEDGER = Map.of(
            "state.backend.rocksdb.use-bloom-filter", "true",
            "state.backend.rocksdb.compression.per.level", "LZ4_COMPRESSION");

    private JobSettings() {}

    /** What to lay over the given settings. Those that would make snapshots wrong are refused. */
    static Configuration over(ReadableConfig given, Definition definition) {
        check(given);
        Duration publishEvery = definition.publishEvery();
        Configuration settings = new Configuration();
        settings.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, publishEvery);
        settings.set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM);
        settings.set(PipelineOptions.GENERIC_TYPES, false);
        settings.set(PipelineOptions.AUTO_GENERATE_UIDS, false);
        // Or checkpoints that outlast the interval would follow each other with no rows in between.
        prefer(given, settings, CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, publishEvery.dividedBy(2));
        prefer(given, settings, StateBackendOptions.STATE_BACKEND, "rocksdb");
        prefer(given, settings, CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
        if (definition.tracking().hasLedger()) {
            FOR_A_LEDGER.forEach(
                    (key, value) -> settings.setString(key, given.toMap().getOrDefault(key, value)));
        }
        return settings;
    }

    /** Checks the settings of someone else's job, which has to take checkpoints of its own accord. */
    static void checkHost(ReadableConfig given) {
        if (given.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
                .filter(interval -> interval.toMillis() > 0)
                .isEmpty()) {
            throw new InvalidInputException("The Flink setting " + CheckpointingOptions.CHECKPOINTING_INTERVAL.key()
                    + " is missing. Set it to how often snapshots should be published: each checkpoint makes one.");
        }
        check(given);
    }

    private static void check(ReadableConfig given) {
        require(given, ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING, "checkpoints publish snapshots");
        require(
                given,
                CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE,
                CheckpointingMode.EXACTLY_ONCE,
                "rows would be counted twice");
        require(given, CheckpointingOptions.ENABLE_UNALIGNED, false, "a snapshot must be a prefix of every source");
        require(
                given,
                CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH,
                true,
                "the last rows would not be published");
        require(given, PipelineOptions.OPERATOR_CHAINING, true, "rows must stay in the task that read them");
        if (given.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).isEmpty()) {
            throw new InvalidInputException("The Flink setting " + CheckpointingOptions.CHECKPOINTS_DIRECTORY.key()
                    + " is missing. Set it to a directory that every machine of the cluster can reach.");
        }
    }

    private static <T> void require(ReadableConfig given, ConfigOption<T> option, T wanted, String reason) {
        if (!wanted.equals(given.get(option))) {
            throw new InvalidInputException("The Flink setting " + option.key() + " is " + given.get(option)
                    + ". Set it to " + wanted + ": " + reason + ".");
        }
    }

    private static <T> void prefer(ReadableConfig given, Configuration settings, ConfigOption<T> option, T value) {
        settings.set(option, given.getOptional(option).orElse(value));
    }
}
