package dev.riffle.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsCommandIT {
    @Test
    void inASmallHeapEachLimitHoldsAndIsNamed(@TempDir Path directory) throws Exception {
        Path log = directory.resolve("log");
        Process limits = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "limits",
                        "--runs",
                        "1")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();

        int status = limits.waitFor();

        assertThat(Files.readString(log))
                .contains(
                        "limit of 4 MiB",
                        "limit of 100,000 rows",
                        "limit of 256 grouping sets",
                        "too many groups for the");
        assertThat(status).isZero();
    }
}
