package dev.riffle.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.InvalidInputException;
import dev.riffle.sql.Scalars;
import dev.riffle.sql.SqlParser;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Damages valid queries. Each is then refused with a message, or means what it means to DuckDB. */
@Tag("slow")
class ParserFuzzTest {
    private static final int QUERIES = Integer.getInteger("oracle.mutations", 4000);
    private static final List<String> INSERTIONS = List.of("""
            ( ( ) ) , , . * - + || :: = < ' " -- /* ; 1 0 1.5 'a' NULL NOT AND OR IN IS AS ALL DISTINCT UNIQUE BY FROM FOR
            CASE WHEN THEN ELSE END CAST INTERVAL DAY DATE TIMESTAMP ESCAPE LIKE BETWEEN TOP FIRST LAST NULLS DESC ROWS ONLY
            LIMIT OFFSET FETCH WITH OVER FILTER WITHIN GROUP ORDER HAVING WHERE ROLLUP PRIOR BINARY GLOBAL FINAL IGNORE
            KEY VALUE NEXT OF SETS GROUPING ISNULL XOR ARRAY ROW STRUCT JSON_OBJECT CONVERT DEFAULT TABLE t qty note 😀 é""".split("\\s+"));

    @Test
    void aDamagedQueryIsRefusedOrMeansWhatDuckDbSays() throws SQLException {
        long seed = Long.getLong("oracle.seed", 4);
        Dice dice = new Dice(seed);
        Table table = Table.generate(seed, 40);
        QueryGenerator generator = new QueryGenerator(seed, List.of("region"));
        Failures failures = new Failures();
        List<String> compared = new ArrayList<>();
        try (DuckDb duckDb = new DuckDb(table)) {
            for (int i = 0; i < QUERIES; i++) {
                String sql = damage(generator.next().allGroups(), dice);
                failures.check(sql, () -> {
                    List<List<Object>> actual;
                    List<List<Object>> expected;
                    try {
                        actual = FullScan.run(
                                SqlParser.query(sql, SqlParser.table(sql), Table.SCHEMA, Instant.EPOCH), table.rows());
                        expected = duckDb.query(sql);
                    } catch (InvalidInputException | SQLException e) {
                        // Riffle takes a little more than DuckDB does, such as aliases in any clause.
                        return Optional.empty();
                    }
                    compared.add(sql);
                    return RowDiff.unordered(expected, actual);
                });
            }
        }
        failures.assertNone();
        assertThat(compared.size()).isBetween(QUERIES / 40, QUERIES / 2);
    }

    private static String damage(String sql, Dice dice) {
        List<String> words = new ArrayList<>(List.of(sql.split(" |(?<=[(,])|(?=[(),])")));
        for (int edits = dice.pick(List.of(1, 1, 1, 2, 4)); edits > 0; edits--) {
            int at = dice.below(words.size());
            switch (dice.below(6)) {
                case 0 -> words.set(at, "");
                case 1 -> words.set(at, dice.pick(INSERTIONS));
                case 2 -> Collections.swap(words, at, dice.below(words.size()));
                case 3 ->
                    words.addAll(at, List.copyOf(words.subList(at, Math.min(words.size(), at + dice.between(1, 6)))));
                case 4 -> {
                    // Losing a pair of parentheses tests precedence.
                    int open = words.subList(at, words.size()).indexOf("(");
                    int close = words.subList(at + open + 1, words.size()).indexOf(")");
                    if (open >= 0 && close >= 0) {
                        words.set(at + open, "");
                        words.set(at + open + 1 + close, "");
                    }
                }
                default -> words.add(at, dice.pick(INSERTIONS));
            }
        }
        return String.join(" ", words);
    }

    @Test
    void longRunsOfAFewTokensAreRefusedOrParsed() {
        Dice dice = new Dice(Long.getLong("oracle.seed", 5));
        Failures failures = new Failures();
        List<String> refused = new ArrayList<>();
        for (int i = 0; i < QUERIES / 4; i++) {
            String unit = Stream.generate(() -> dice.pick(INSERTIONS) + " ")
                    .limit(dice.between(1, 4))
                    .collect(Collectors.joining());
            int count = unit.contains("(") || unit.contains("CASE") ? 30 : 300;
            String close = (unit.contains("(") ? ")" : "") + (unit.contains("CASE") ? " END" : "");
            String sql = unit.repeat(count) + "qty" + close.repeat(count);
            failures.check(unit, () -> {
                try {
                    Scalars.parse(sql, Table.SCHEMA);
                } catch (InvalidInputException e) {
                    refused.add(unit);
                }
                return Optional.empty();
            });
        }
        failures.assertNone();
        assertThat(refused.size()).isGreaterThan(QUERIES / 5);
    }
}
