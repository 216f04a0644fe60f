package dev.riffle.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures mean little at this scale, but a run still fails on any wrong value that is marked exact. */
@Tag("slow")
class AccuracyCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path plots;

    @Test
    void runsEveryExperiment() throws IOException {
        assertThat(run("--scale=0.0002 --seeds=1")).as(err.toString()).isZero();

        assertThat(out.toString())
                .containsSubsequence(
                        "## relevancy-4",
                        "## relevancy-13",
                        "| Relevancy | Thesis | Riffle | Uniform | Reservoir | VarOpt |",
                        "## allocation",
                        "| Riffle, hybrid |",
                        "## small-groups",
                        "Equal rows stored",
                        "## outliers",
                        "Riffle, workload and outliers",
                        "## weaknesses",
                        "| COUNT, unindexed filter |",
                        "## coverage",
                        "| Early burst |")
                .doesNotContain("NaN");
        for (String name : List.of("relevancy-4", "relevancy-13", "small-groups", "outliers")) {
            assertThat(ImageIO.read(plots.resolve(name + ".png").toFile()).getWidth())
                    .isGreaterThan(500);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "speed, There is no experiment 'speed'; choose from relevancy",
        "--scale=0, --scale is 0.0",
        "--scale=NaN, --scale is NaN",
        "--seeds=0, --seeds is 0"
    })
    void refusesBadArgumentsBeforeAnyWork(String argument, String message) {
        assertThat(run(argument)).isEqualTo(2);
        assertThat(err.toString()).contains(message);
        assertThat(out.toString()).isEmpty();
    }

    private int run(String arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(("accuracy\n--out=" + plots + "\n" + arguments.replace(' ', '\n'))
                        .lines()
                        .toArray(String[]::new));
    }
}
