package dev.riffle.cli;

import dev.riffle.cli.console.Console;
import java.util.concurrent.Callable;
import picocli.CommandLine.ParentCommand;

/** A subcommand, whose result is its exit status. */
abstract class Subcommand implements Callable<Integer> {
    @ParentCommand
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    Main main;

    final Console console() {
        return main.console();
    }
}
