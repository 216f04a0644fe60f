package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JOINs over rows that were joined on arrival give what DuckDB gives over the separate tables. */
class JoinTest {
    private static final String DEFINITION = """
            columns: {origin: long, code: long, name: string, miles: long}
            lookups:
              - {name: ports, file: p.csv, match: origin = code, columns: {code: long, state: string, name: string}}
              - {name: ports, as: arrival, file: p.csv, match: t.code = ports.code, columns: {code: long, state: string, name: string}}
            measures: [miles]
            small_groups: [ports.state, code]
            """;
    private static final int ROWS = 20_000;
    private static Connection duck;
    private static Fixture whole;

    /** Ports 0 to 17 exist, and port 5 has no state. */
    private static Object[] values(int row) {
        Long origin = row % 101 == 0 ? null : Long.valueOf(row % 20);
        long code = row % 7 * 3L;
        List<Object> values = new ArrayList<>(Arrays.asList(origin, code, "f" + row % 3, row * 7919L % 1000));
        for (Long port : Arrays.asList(origin, Long.valueOf(code))) {
            values.addAll(
                    port == null || port > 17
                            ? Collections.nCopies(3, null)
                            : Arrays.asList(port, port == 5 ? null : "s" + port % 4, "p" + port));
        }
        return values.toArray();
    }

    @BeforeAll
    static void fill() throws SQLException {
        whole = Fixture.of(DEFINITION + "budget: 30000", 1, ROWS, JoinTest::values);
        duck = DriverManager.getConnection("jdbc:duckdb:");
        try (Statement statement = duck.createStatement()) {
            statement.execute(
                    "CREATE TABLE t AS SELECT CASE WHEN n % 101 > 0 THEN n % 20 END AS origin, n % 7 * 3 AS code, 'f' || n % 3 AS name, n * 7919 % 1000 AS miles FROM range("
                            + ROWS + ") r(n)");
            statement.execute(
                    "CREATE TABLE ports AS SELECT n AS code, CASE WHEN n <> 5 THEN 's' || n % 4 END AS state, 'p' || n AS name FROM range(18) r(n)");
        }
    }

    @AfterAll
    static void close() throws SQLException {
        duck.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT state, COUNT(*), SUM(miles) FROM t JOIN ports ON origin = ports.code GROUP BY state ORDER BY 1",
                "SELECT p.state, COUNT(*), COUNT(p.code) FROM t AS f LEFT OUTER JOIN ports AS p ON (p.code = f.origin) GROUP BY 1 ORDER BY 1",
                "SELECT COUNT(*) FROM t LEFT JOIN ports p ON t.origin = p.code WHERE p.code IS NULL",
                "SELECT COUNT(*) FROM t INNER JOIN ports p ON p.state = 's1' AND t.origin = p.code AND miles > 500 WHERE t.name = 'f0' OR miles > 900",
                "SELECT code, state, COUNT(*) FROM t LEFT JOIN ports USING (code) GROUP BY code, state ORDER BY code",
                "SELECT ports.name, MAX(miles) FROM t JOIN ports ON t.code = ports.code GROUP BY ports.name ORDER BY 1",
                "SELECT a.state, b.state, COUNT(*) FROM t JOIN ports a ON a.code = t.origin LEFT JOIN ports b ON b.code = t.code GROUP BY ALL ORDER BY 1, 2"
            })
    void aJoinEqualsDuckDbs(String sql) throws SQLException {
        Answer answer = whole.query(sql);
        assertThat(texts(answer)).isNotEmpty().isEqualTo(oracle(sql));
        assertThat(answer.warnings()).isEmpty();
    }

    @Test
    void anInnerJoinStaysExactInCellsWhoseRowsAllMatched() throws SQLException {
        Fixture small = Fixture.of(DEFINITION + "budget: 400", 1, ROWS, JoinTest::values);
        String sql = "SELECT state, SUM(miles) FROM t JOIN ports p ON origin = p.code GROUP BY state ORDER BY 1";
        Answer answer = small.query(sql + " WITH CONFIDENCE 0.999");
        assertThat(answer.columns().get(0)).isEqualTo("state");
        assertThat(texts(answer).subList(0, 4)).isEqualTo(oracle(sql).subList(0, 4));
        assertThat(IntStream.range(0, 5).mapToObj(row -> answer.estimate(row, 1).exact()))
                .containsExactly(true, true, true, true, false);
        assertThat(Double.parseDouble(oracle(sql).get(4).get(1)))
                .isBetween(
                        answer.estimate(4, 1).doubleLow(), answer.estimate(4, 1).doubleHigh());

        String byCode = "SELECT code, COUNT(*) FROM t JOIN ports USING (code) GROUP BY 1 ORDER BY 1";
        assertThat(texts(small.query(byCode))).hasSize(6).isEqualTo(oracle(byCode));
    }

    @Test
    void withoutAJoinALookupsColumnsReadAsUnderALeftJoin() throws SQLException {
        assertThat(texts(whole.query("SELECT arrival.state, COUNT(*) FROM t GROUP BY 1 ORDER BY 1")))
                .isEqualTo(oracle("SELECT state, COUNT(*) FROM t LEFT JOIN ports USING (code) GROUP BY 1 ORDER BY 1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            JOIN ports p ON miles = p.code # only to ports ON origin = code
            JOIN ports p ON origin = p.code OR miles = 1 # This JOIN is not supported
            JOIN ports p ON origin <= p.code # This JOIN is not supported
            JOIN other p ON origin = p.code # This JOIN is not supported
            LEFT JOIN ports p ON origin = p.code AND p.state = 's1' # more conditions than its keys
            RIGHT JOIN ports p ON origin = p.code # RIGHT is not supported
            FULL JOIN ports p ON origin = p.code # FULL is not supported
            CROSS JOIN ports # CROSS is not supported
            NATURAL JOIN ports # NATURAL is not supported
            JOIN ports # needs ON or USING
            , ports WHERE origin = ports.code # with a comma
            JOIN ports t ON origin = t.code # give one an alias
            JOIN ports p ON origin = p.code WHERE name = 'f0' # ambiguous
            WHERE state = 's1' # ambiguous
            """)
    void anyOtherJoinIsRefused(String rest, String message) {
        assertThatThrownBy(() -> whole.query("SELECT COUNT(*) FROM t " + rest))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    private static List<List<String>> texts(Answer answer) {
        return answer.rows().stream()
                .map(row -> row.stream()
                        .map(value -> String.valueOf(value instanceof Estimate estimate ? estimate.value() : value))
                        .toList())
                .toList();
    }

    private static List<List<String>> oracle(String sql) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        try (Statement statement = duck.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(String.valueOf(result.getObject(column)));
                }
                rows.add(row);
            }
        }
        return rows;
    }
}
