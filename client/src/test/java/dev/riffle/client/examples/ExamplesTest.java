package dev.riffle.client.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.client.TestStore;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
    @Test
    void bothExamplesPrintTheSameIntervals(@TempDir Path directory) throws SQLException {
        String store = TestStore.flights("jdbc:sqlite:" + directory.resolve("store.db"));
        ByteArrayOutputStream library = new ByteArrayOutputStream();
        ByteArrayOutputStream jdbc = new ByteArrayOutputStream();

        LibraryExample.run(store, new PrintStream(library, true, StandardCharsets.UTF_8));
        JdbcExample.run(TestStore.driverUrl(store), new PrintStream(jdbc, true, StandardCharsets.UTF_8));

        assertThat(library.toString(StandardCharsets.UTF_8))
                .containsPattern("ATL: 2\\d\\.\\d+ to 2\\d\\.\\d+")
                .isEqualTo(jdbc.toString(StandardCharsets.UTF_8));
    }

    @Test
    void theManualShowsTheBodiesOfTheseExamplesAndNoOtherJava() throws IOException {
        List<String> shown = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs/client.md")))
                .results()
                .map(block -> block.group(1))
                .toList();

        assertThat(shown).containsExactly(body("LibraryExample"), body("JdbcExample"));
    }

    private static String body(String example) throws IOException {
        return Files.readString(Path.of("src/test/java/dev/riffle/client/examples", example + ".java"))
                .lines()
                .dropWhile(line -> !line.contains(" run("))
                .skip(1)
                .takeWhile(line -> !line.equals("    }"))
                .collect(Collectors.joining("\n"))
                .indent(-8);
    }
}
