package dev.riffle.cli;

import dev.riffle.client.RiffleClient;
import dev.riffle.definition.Definition;
import java.util.Objects;
import picocli.CommandLine.Option;

/** The store of a command that reads one. */
final class StoreOption {
    @Option(
            names = "--store",
            paramLabel = "URL",
            description = "The store's JDBC URL. Default: the variable RIFFLE_STORE, or " + Definition.DEFAULT_STORE)
    String url = Objects.requireNonNullElse(System.getenv("RIFFLE_STORE"), Definition.DEFAULT_STORE);

    RiffleClient connect() {
        return RiffleClient.connect(url);
    }
}
