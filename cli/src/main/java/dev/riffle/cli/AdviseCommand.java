package dev.riffle.cli;

import dev.riffle.InvalidInputException;
import dev.riffle.advise.Advice;
import dev.riffle.advise.Adviser;
import dev.riffle.cli.init.Yaml;
import dev.riffle.cli.terminal.Table;
import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionText;
import dev.riffle.definition.Shape;
import dev.riffle.server.statement.Statements;
import dev.riffle.sql.Query;
import dev.riffle.sql.SqlParser;
import dev.riffle.store.SnapshotExpiredException;
import dev.riffle.store.StoreReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "advise",
        description = "Print a better definition for some statements, with their errors now and under it.",
        footer = {
            "",
            "It learns from the latest snapshot, and changes nothing. For example:",
            "  riffle advise flights.yaml --queries dashboard.sql > better.yaml"
        })
final class AdviseCommand extends Subcommand {
    /** Each is answered once for every shape that is tried. */
    private static final int MOST_QUERIES = 1000;

    private static final int SHOWN_CHARACTERS = 150;

    @Mixin
    DefinitionOptions options = new DefinitionOptions();

    @Option(
            names = "--queries",
            required = true,
            paramLabel = "FILE",
            description =
                    "Statements that end in ';', or - for standard input. 'riffle serve --query-log' writes such a file.")
    Path file = Path.of("");

    @Option(
            names = "--error",
            paramLabel = "SHARE",
            description = "Raise the budget until statements without WITH ERROR reach this error, such as 0.05.")
    @Nullable
    Double error;

    @Override
    public Integer call() {
        if (error != null && !(error > 0 && error < 1)) {
            throw new InvalidInputException(
                    "--error is " + error + "; expected a share between 0 and 1, such as 0.05.");
        }
        Definition definition = options.read();
        Shape wanted = definition.shape();
        try (StoreReader store = StoreReader.open(definition.store())) {
            Shape stored = store.require(wanted.name()).shape();
            if (!stored.schema().equals(wanted.schema())) {
                throw new InvalidInputException("The definition has other columns than the stored '" + wanted.name()
                        + "'. Give the one that it was built with.");
            }
            Map<String, Query> queries = queries(definition);
            Advice advice = SnapshotExpiredException.retried(() -> Adviser.advise(
                    store.require(wanted.name()),
                    wanted,
                    List.copyOf(queries.values()),
                    error == null ? OptionalDouble.empty() : OptionalDouble.of(error)));
            print(advice, List.copyOf(queries.keySet()));
            terminal()
                    .notice(
                            advice.shape().equals(stored)
                                    ? "No better definition was found."
                                    : "To follow it, run it with --fresh. 'riffle savepoint alter' would keep the old structures for the rows so far.");
        }
        return Main.DONE;
    }

    /** The different inner queries of the statements on this synopsis, by their text. Of very many, an even choice. */
    private Map<String, Query> queries(Definition definition) {
        List<String> statements =
                SqlParser.statements(ScriptFile.read(file)).stream().distinct().toList();
        int stride = 1 + (statements.size() - 1) / MOST_QUERIES;
        Shape shape = definition.shape();
        Map<String, Query> queries = new LinkedHashMap<>();
        try (Statements engine = Statements.open(definition.store())) {
            List<String> inner = new ArrayList<>();
            engine.tell(inner::add);
            for (int place = 0; place < statements.size(); place += stride) {
                String problem = "it asks nothing of '" + shape.name() + "'";
                inner.clear();
                try {
                    engine.query(statements.get(place));
                } catch (InvalidInputException e) {
                    problem = String.valueOf(e.getMessage());
                }
                inner.removeIf(sql -> !SqlParser.table(sql).equalsIgnoreCase(shape.name()));
                inner.forEach(sql ->
                        queries.putIfAbsent(sql, SqlParser.query(sql, shape.name(), shape.schema(), Instant.now())));
                if (inner.isEmpty()) {
                    terminal().warning("Left out " + shortened(statements.get(place)) + ": " + problem);
                }
            }
        }
        if (queries.isEmpty()) {
            throw new InvalidInputException(
                    file + " has no statement that asks '" + shape.name() + "' for aggregates.");
        }
        if (stride > 1) {
            terminal().notice("Taking one in " + stride + " of the " + statements.size() + " statements.");
        }
        return queries;
    }

    /** The errors are comments, so that the whole output is a definition. */
    private void print(Advice advice, List<String> queries) {
        Table table = new Table(List.of("now", "expected", "query"), column -> column < 2);
        for (int query = 0; query < queries.size(); query++) {
            table.add(List.of(
                    percent(advice.now().get(query)),
                    percent(advice.expected().get(query)),
                    shortened(queries.get(query))));
        }
        table.add(List.of(percent(mean(advice.now())), percent(mean(advice.expected())), "mean"));
        StringWriter lines = new StringWriter();
        table.print(new PrintWriter(lines));
        PrintWriter out = terminal().out();
        out.println(DefinitionText.withStructures(options.file(), advice.shape()));
        out.println("# The error is half an interval over its value, as the mean of an answer's numbers.");
        lines.toString().lines().forEach(line -> out.println("# " + Yaml.visible(line)));
        out.flush();
    }

    private static double mean(List<Double> errors) {
        return errors.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    }

    private static String percent(double error) {
        return error == 0 ? "exact" : new BigDecimal(100 * error, new MathContext(2)).toPlainString() + "%";
    }

    private static String shortened(String sql) {
        String line = sql.strip().replaceAll("\\s+", " ");
        return line.codePointCount(0, line.length()) <= SHOWN_CHARACTERS
                ? line
                : line.substring(0, line.offsetByCodePoints(0, SHOWN_CHARACTERS)) + "...";
    }
}
