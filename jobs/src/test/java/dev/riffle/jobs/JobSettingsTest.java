package dev.riffle.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.DefinitionReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobSettingsTest {
    private static final String DIRECTORY = "execution.checkpointing.dir";

    @ParameterizedTest
    @CsvSource({
        "execution.checkpointing.unaligned.enabled, true",
        "execution.checkpointing.mode, AT_LEAST_ONCE",
        "execution.checkpointing.checkpoints-after-tasks-finish, false",
        "execution.runtime-mode, BATCH",
        "pipeline.operator-chaining.enabled, false"
    })
    void aSettingThatWouldMakeSnapshotsWrongIsRefusedByName(String key, String value) {
        assertThatThrownBy(() -> over(Map.of(DIRECTORY, "file:///c", key, value)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(key, value);
    }

    @Test
    void checkpointsNeedADirectory() {
        assertThatThrownBy(() -> over(Map.of())).hasMessageContaining(DIRECTORY);
    }

    @Test
    void stateIsOnRocksDbUnlessTheClusterChooses() {
        assertThat(over(Map.of(DIRECTORY, "file:///c")))
                .containsEntry("state.backend.type", "rocksdb")
                .containsEntry("execution.checkpointing.incremental", "true")
                .containsEntry("pipeline.generic-types", "false");
        assertThat(over(Map.of(DIRECTORY, "file:///c", "state.backend.type", "hashmap")))
                .containsEntry("state.backend.type", "hashmap");
    }

    private static Map<String, String> over(Map<String, String> given) {
        return JobSettings.over(
                        Configuration.fromMap(given),
                        DefinitionReader.parse("{name: t, columns: {x: long}}", Path.of(""), List.of()))
                .toMap();
    }
}
