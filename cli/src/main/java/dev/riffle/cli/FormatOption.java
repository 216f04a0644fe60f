package dev.riffle.cli;

import picocli.CommandLine.Option;

/** The output of a command that prints for people or for scripts. */
final class FormatOption {
    private enum Format {
        TABLE,
        JSON
    }

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table (the default), or json with one object a line.")
    private Format format = Format.TABLE;

    boolean isJson() {
        return format == Format.JSON;
    }
}
