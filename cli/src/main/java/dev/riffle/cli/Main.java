package dev.riffle.cli;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.cli.terminal.Terminal;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** Parses the command line, and turns every failure into one message and an exit status. */
@Command(
        name = "riffle",
        versionProvider = Version.class,
        description =
                "Keeps a small, always current synopsis of a stream, and answers SQL aggregates from it with error bars.",
        subcommands = {
            DemoCommand.class,
            InitCommand.class,
            RunCommand.class,
            QueryCommand.class,
            DescribeCommand.class,
            AdviseCommand.class,
            RejectsCommand.class,
            ExportCommand.class,
            SavepointCommand.class,
            ServeCommand.class,
            BrokerCommand.class,
            ProduceCommand.class,
            CompletionCommand.class
        },
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "",
            "Start with 'riffle demo'. 'riffle COMMAND --help' explains a command.",
            "Exit status: 0 done, 2 the input is at fault, 1 anything else."
        })
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    @Option(
            names = {"-v", "--verbose"},
            scope = ScopeType.INHERIT,
            description = "Show stack traces, and the warnings of Flink and Kafka.")
    boolean verbose;

    private final Terminal terminal;

    private Main(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        // An explicit exit, since Flink and Kafka can leave threads behind after a failure.
        System.exit(execute(Terminal.ofProcess(), arguments));
    }

    static int execute(Terminal terminal, String... arguments) {
        Main main = new Main(terminal);
        int status;
        try {
            requireDecoded(arguments);
            status = main.commandLine()
                    .execute(Stream.of(arguments).map(Main::shieldComment).toArray(String[]::new));
        } catch (RuntimeException | Error e) {
            status = main.report(e);
        }
        if (terminal.out().checkError() && status == DONE) {
            terminal.error("Could not write to standard output.");
            return FAILED;
        }
        return status;
    }

    Terminal terminal() {
        return terminal;
    }

    /** Prints the failure and gives its exit status. */
    int report(Throwable failure) {
        if (failure instanceof RiffleException) {
            terminal.error(String.valueOf(failure.getMessage()));
        } else if (failure instanceof OutOfMemoryError) {
            terminal.error("Java ran out of memory. Give it more, such as with RIFFLE_OPTS=-Xmx4g.");
        } else {
            terminal.error("Unexpected failure: " + failure + (verbose ? "" : ". Run with --verbose to see where."));
        }
        if (verbose) {
            failure.printStackTrace(terminal.err());
            terminal.err().flush();
        }
        return failure instanceof InvalidInputException ? BAD_INPUT : FAILED;
    }

    private CommandLine commandLine() {
        return new CommandLine(this)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100)
                .setParameterExceptionHandler((mistake, arguments) -> reportUsage(mistake))
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure))
                .setExecutionStrategy(parsed -> {
                    configureLogs();
                    return new CommandLine.RunLast().execute(parsed);
                });
    }

    private int reportUsage(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        if (command.getParent() == null
                && String.valueOf(mistake.getMessage()).startsWith("Missing required subcommand")) {
            command.usage(terminal.err());
            return BAD_INPUT;
        }
        // The message quotes the arguments, of which a store's URL or a Kafka property may hold a password.
        terminal.error(
                String.valueOf(mistake.getMessage()).replaceAll("(?i)(password=|//[^/:\\s]+:(?=\\S*@))[^']*", "$1..."));
        CommandLine.UnmatchedArgumentException.printSuggestions(mistake, terminal.err());
        terminal.notice("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    private void configureLogs() {
        if (!verbose) {
            LogManager.getLogManager().reset();
        } else if (System.getProperty("riffle.log.level") == null) {
            System.setProperty("riffle.log.level", "warn");
        }
    }

    /** SQL that starts with a comment would be taken for an option. */
    private static String shieldComment(String argument) {
        return argument.matches("(?s)--[^=]*\\n.*") ? " " + argument : argument;
    }

    /** A garbled literal would match no row, and the answer would look right. */
    private static void requireDecoded(String[] arguments) {
        if (Stream.of(arguments).anyMatch(argument -> argument.indexOf('\uFFFD') >= 0)) {
            throw new InvalidInputException("An argument has characters that the locale cannot decode. Set LC_ALL to an"
                    + " installed UTF-8 locale, or put the statement in a file for --file.");
        }
    }
}
