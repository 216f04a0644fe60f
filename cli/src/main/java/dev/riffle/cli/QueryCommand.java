package dev.riffle.cli;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.cli.shell.Shell;
import dev.riffle.cli.terminal.AnswerFormat;
import dev.riffle.cli.terminal.Keyboard;
import dev.riffle.server.statement.Statements;
import dev.riffle.sql.SqlParser;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "query",
        description = "Answer SQL from the latest snapshot, or open a shell.",
        footer = {
            "",
            "An estimate is shown as value ± error, and an exact value plain. For example:",
            "  riffle query \"SELECT origin, AVG(delay) FROM flights GROUP BY origin WITH ERROR 0.05\""
        })
final class QueryCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "SQL",
            description = "A statement, in quotes. Without one, a shell opens, or piped statements are read.")
    @Nullable
    String sql;

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "Statements that end in ';', or - for standard input. If one fails, the rest still run.")
    @Nullable
    Path file;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table (the default), csv, or json with one line for each statement.")
    AnswerFormat format = AnswerFormat.TABLE;

    @Mixin
    StoreOption store = new StoreOption();

    @Override
    public Integer call() {
        if (sql == null && file == null && Keyboard.isPresent()) {
            new Shell(terminal(), store.url, format, main::report).run();
            return Main.DONE;
        }
        List<String> statements = SqlParser.statements(script());
        if (statements.isEmpty()) {
            throw new InvalidInputException("There is no statement to run.");
        }
        int status = Main.DONE;
        try (Statements engine = Statements.open(store.url)) {
            for (int index = 0; index < statements.size(); index++) {
                if (index > 0 && format != AnswerFormat.JSON) {
                    terminal().out().println();
                }
                int outcome = answer(engine, statements.get(index));
                status = outcome == Main.DONE || status == Main.FAILED ? status : outcome;
            }
        }
        return status;
    }

    private int answer(Statements engine, String statement) {
        try {
            format.print(engine.query(statement), terminal());
            return Main.DONE;
        } catch (RuntimeException e) {
            format.printFailure(
                    e instanceof RiffleException ? String.valueOf(e.getMessage()) : e.toString(), terminal());
            return main.report(e);
        }
    }

    private String script() {
        if (sql != null && file == null) {
            return sql;
        }
        if (sql != null) {
            throw new InvalidInputException(
                    "Give either a statement or --file, as in: riffle query \"SELECT COUNT(*) FROM flights\"");
        }
        return ScriptFile.read(Objects.requireNonNullElse(file, Path.of("-")));
    }
}
