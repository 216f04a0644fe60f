package dev.riffle.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures mean nothing at this scale, but a run still fails if any contender finds other totals than were sent. */
class SpeedCommandIT {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path directory;

    @Test
    void runsEveryBenchmarkThatNeedsOnlyJava() throws IOException {
        assertThat(run(
                        "--scale=0.001",
                        "--runs=1",
                        "--only=^(?!budget 5|42 |2 index)",
                        "ingest",
                        "ledger",
                        "condense",
                        "queries",
                        "live",
                        "publish",
                        "port",
                        "steady",
                        "growth",
                        "stages"))
                .as(err.toString())
                .isZero();

        assertThat(out.toString())
                .containsSubsequence(
                        "## ingest",
                        "| 10,000 | Flink SQL, GROUPING SETS |",
                        "| 10,000 | Rows into PostgreSQL |",
                        "| 30,000 | Flink SQL |",
                        "## ledger",
                        "| 5,000, scattered | Flink SQL |",
                        "## condense",
                        "| VarOpt |",
                        "## queries",
                        "| Query | Riffle | Riffle, new client | DuckDB | PostgreSQL | TABLESAMPLE |",
                        "| A4 |",
                        "## live",
                        "| median |",
                        "| 16 |",
                        "## publish",
                        "| All twelve |",
                        "## port",
                        "| G2 |",
                        "## steady",
                        "| 30,000 |",
                        "## growth",
                        "| 13 index columns |",
                        "## stages",
                        "| 256 |")
                .doesNotContain("NaN", "| - |", "| 2 index columns |");
        for (String name : List.of("ingest", "live")) {
            assertThat(ImageIO.read(directory.resolve(name + ".png").toFile()).getWidth())
                    .isGreaterThan(500);
        }
    }

    @Test
    void runsBesideClickHouse() {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(place -> Files.isExecutable(Path.of(place, "npm"))),
                "npm, which installs ClickHouse, is missing");
        assertThat(run("--scale=0.001", "--runs=1", "clickhouse"))
                .as(err.toString())
                .isZero();
        assertThat(out.toString())
                .containsSubsequence("| ClickHouse with views |", "| Sums of an hour, by 5 minutes |", "| A4 |")
                .doesNotContain("NaN", "| - |");
    }

    @ParameterizedTest
    @CsvSource({"accuracy, choose from [ingest", "--scale=0, --scale from 0.001", "--runs=0, --runs of 1"})
    void refusesBadArgumentsBeforeAnyWork(String argument, String message) {
        assertThat(run(argument)).isEqualTo(2);
        assertThat(err.toString()).contains(message);
        assertThat(directory).isEmptyDirectory();
    }

    private int run(String... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(
                                Stream.of("speed", "--out=" + directory, "--data=" + directory.resolve("data")),
                                Stream.of(arguments))
                        .toArray(String[]::new));
    }
}
