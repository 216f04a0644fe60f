package dev.riffle.cli;

import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.jobs.lookup.DimensionReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A definition file with its overrides. */
final class DefinitionOptions {
    @Parameters(index = "0", paramLabel = "DEFINITION", description = "The definition file. Give it first.")
    private Path file = Path.of("");

    @Option(names = "--store", paramLabel = "URL", description = "The store's JDBC URL, in place of the definition's.")
    private @Nullable String store;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a key of the definition, such as source.kafka.topic=test.")
    private List<String> overrides = new ArrayList<>();

    Path file() {
        return file;
    }

    Definition read() {
        return DefinitionReader.read(
                file,
                Stream.concat(overrides.stream(), Stream.ofNullable(store).map(url -> "store=" + url))
                        .toList(),
                DimensionReader.INSTANCE);
    }
}
