package dev.riffle.cli.shell;

import dev.riffle.RiffleException;
import dev.riffle.client.RiffleClient;
import dev.riffle.row.Schema;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** What Tab completes: the store's synopses as they are now, their columns, and the common words of SQL. */
final class Words implements Completer {
    private static final List<String> KEYWORDS = List.of("""
            EXPLAIN SELECT DISTINCT FROM WHERE GROUP BY ROLLUP CUBE HAVING ORDER DESC LIMIT OFFSET WITH ERROR CONFIDENCE
            BEHAVIOR ROWS AND NOT NULL BETWEEN LIKE FILTER DATE TIMESTAMP INTERVAL""".split("\\s+"));
    private static final List<String> FUNCTIONS = List.of(
            "COUNT SUM AVG MIN MAX MEDIAN STDDEV QUANTILE_CONT DATE_TRUNC lower_bound upper_bound relative_error"
                    .split(" "));

    private final RiffleClient client;

    Words(RiffleClient client) {
        this.client = client;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        Map<String, Schema> schemas = schemas();
        String before = line.wordIndex() == 0 ? "" : line.words().get(line.wordIndex() - 1);
        if (before.equalsIgnoreCase("FROM") || before.equals("\\d")) {
            schemas.keySet().forEach(name -> candidates.add(new Candidate(name)));
            return;
        }
        List<Schema> named =
                line.words().stream().map(schemas::get).filter(Objects::nonNull).toList();
        Stream<String> columns =
                (named.isEmpty() ? schemas.values() : named).stream().flatMap(schema -> schema.names().stream());
        // No space after these, since a comma or a parenthesis is as likely.
        Stream.concat(columns.distinct(), FUNCTIONS.stream())
                .forEach(word -> candidates.add(new Candidate(word, word, null, null, null, null, false)));
        KEYWORDS.forEach(word -> candidates.add(new Candidate(word)));
    }

    private Map<String, Schema> schemas() {
        try {
            return client.schemas();
        } catch (RiffleException reportedByTheNextStatement) {
            return Map.of();
        }
    }
}
