package dev.riffle.definition;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds docs/definition.md to the code. */
class ReferenceTest {
    private static String page() throws IOException {
        return Files.readString(Path.of("../docs/definition.md"));
    }

    private static List<String> keysUnder(String heading) throws IOException {
        String section =
                page().split("(?m)^#+ " + Pattern.quote(heading) + "$", 2)[1].split("(?m)^#+ ", 2)[0];
        return Pattern.compile("(?m)^\\| `(\\w+)` \\|")
                .matcher(section)
                .results()
                .map(row -> row.group(1))
                .toList();
    }

    @Test
    void listsEveryKeyAndNoOther() throws IOException {
        assertThat(keysUnder("Keys")).containsExactlyInAnyOrderElementsOf(Keys.TOP);
        assertThat(keysUnder("Columns")).containsExactlyInAnyOrderElementsOf(Keys.COLUMN);
        assertThat(keysUnder("Index")).containsExactlyInAnyOrderElementsOf(Keys.INDEX);
        assertThat(keysUnder("Partition")).containsExactlyInAnyOrderElementsOf(Keys.PARTITION);
        assertThat(keysUnder("Lookups")).containsExactlyInAnyOrderElementsOf(Keys.LOOKUP);
        assertThat(keysUnder("Source")).containsExactlyInAnyOrderElementsOf(Keys.SOURCE);
        assertThat(keysUnder("Kafka")).containsExactlyInAnyOrderElementsOf(Keys.KAFKA);
    }

    @Test
    void itsExampleIsValid() throws IOException {
        String example = page().split("```yaml\n", 2)[1].split("```", 2)[0];

        assertThat(DefinitionReader.parse(example, Path.of(""), List.of())
                        .shape()
                        .derived())
                .hasSize(1);
    }
}
