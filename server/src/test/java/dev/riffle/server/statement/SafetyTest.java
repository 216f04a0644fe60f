package dev.riffle.server.statement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.riffle.InvalidInputException;
import dev.riffle.server.Orders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No statement reaches beyond the synopses, and none takes the server from the others. */
@Tag("slow")
class SafetyTest {
    private static final String ENDLESS =
            "SELECT count(*) FROM generate_series(1, 900000) a, generate_series(1, 900000) b WHERE a + b = -1";

    @TempDir
    static Path directory;

    private static Port port;

    @BeforeAll
    static void start() throws Exception {
        port = new Port(Orders.store(directory, 20_000).publish(Orders.ROWS).url());
        Files.writeString(directory.resolve("secret.csv"), "word\nswordfish\n");
    }

    @AfterAll
    static void stop() throws SQLException {
        port.close();
    }

    @AfterEach
    void theConnectionGoesOn() throws SQLException {
        assertThat(port.read("SELECT sum(n) FROM (SELECT count(*) n FROM orders) t")
                        .rows())
                .containsExactly(List.of(3000.0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * FROM read_csv('DIR/secret.csv')",
                "SELECT * FROM 'DIR/secret.csv'",
                "SELECT * FROM \"DIR/secret.csv\"",
                "SELECT content FROM read_text('DIR/secret.csv')",
                "SELECT * FROM glob('DIR/*')",
                "SELECT pg_read_file('DIR/secret.csv')",
                "SELECT * FROM query('SELECT 1')",
                "SELECT * FROM duckdb_settings()",
                "SELECT * FROM duckdb_functions",
                "SELECT getenv('HOME')",
                "SELECT current_setting('home_directory')",
                "SELECT * FROM riffle_rows(1)",
                "SELECT riffle_value('1')",
                "SELECT error('x')",
                "SELECT * FROM (DESCRIBE orders)",
                "SELECT * FROM (SHOW TABLES)",
                "SELECT list_transform([1], x -> x)",
                "SELECT COLUMNS('.*') FROM orders",
                "SELECT 1::\"x) FROM read_text('DIR/secret.csv') --\"",
                "SELECT extract(\"x', now()) --\" FROM now())",
                "COPY (SELECT 1) TO 'DIR/out.csv'",
                "SELECT 1 AS x INTO out",
                "ATTACH 'DIR/out.db'",
                "EXPORT DATABASE 'DIR/out'",
                "LOAD 'DIR/out'",
                "SET memory_limit = '1TB'",
                "PRAGMA database_list",
                "CALL pragma_version()",
                "EXPLAIN ANALYZE COPY (SELECT 1) TO 'DIR/out.csv'",
                "WITH x AS (SELECT 1) INSERT INTO orders SELECT * FROM x",
                "WITH x AS (DELETE FROM orders RETURNING *) SELECT * FROM x"
            })
    void whatIsNotKnownIsRefused(String form) throws IOException {
        String sql = form.replace("DIR", directory.toString());
        assertThatThrownBy(() -> port.read(sql))
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getSQLState()).matches("42...|0A000|25006"));
        assertThatThrownBy(() -> port.statements.query(sql)).isInstanceOf(InvalidInputException.class);
        try (Stream<Path> files = Files.list(directory)) {
            assertThat(files).noneMatch(file -> file.getFileName().toString().startsWith("out"));
        }
    }

    @Test
    void textStaysText() throws SQLException {
        for (String text : List.of("'); SELECT 1 --", "{0} {*} {e} $1 \\", "\"\"", "/* é😀")) {
            String literal = "'" + text.replace("'", "''") + "'";
            Reading reading = port.read("SELECT k, to_char(1, '9') || k, replace(k, k, " + literal
                    + "), lower_bound(k) FROM (SELECT " + literal + " || left(city, 0) AS k, count(*) AS \""
                    + text.replace("\"", "\"\"") + "\" FROM orders GROUP BY 1) t");
            assertThat(reading.rows()).containsExactly(List.of(text, " 1" + text, text, text));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT repeat('x', 2000000000)",
                "SELECT repeat('x', 16000000) || id, count(*) FROM orders GROUP BY 1",
                "SELECT max(lpad(note, 16000000, 'x')) FROM orders",
                "SELECT replace(repeat('x', 60000), 'x', repeat('y', 200))",
                "WITH RECURSIVE r(s) AS (SELECT 'x' UNION ALL SELECT s || s FROM r) SELECT count(s) FROM r",
                "WITH RECURSIVE r(a) AS (SELECT array[1] UNION ALL SELECT a || a FROM r) SELECT count(a) FROM r",
                "SELECT count(*) FROM generate_series(1, 1000000000000)",
                "SELECT generate_series(1, id * 1000) FROM orders",
                "SELECT * FROM generate_series(timestamp '2000-01-01', '2100-01-01', '1 second')",
                "SELECT * FROM orders a, orders b",
                "SELECT count(a || array[g::text]) FROM (SELECT array_agg(repeat('x', 600) || g) a FROM generate_series(1, 3000) g) t, generate_series(1, 3000) g",
                "SELECT repeat('x', 6000) || g FROM generate_series(1, 100000) g",
                "SELECT string_agg(repeat('x', 60000), '') FROM generate_series(1, 900000)",
                "SELECT count(DISTINCT repeat('x', 6000) || g) FROM generate_series(1, 900000) g"
            })
    void whatIsTooLargeIsRefused(String sql) {
        assertThatThrownBy(() -> port.read(sql))
                .isInstanceOfSatisfying(
                        SQLException.class,
                        e -> assertThat(e.getSQLState()).as(e.getMessage()).isIn("54000", "53200"));
    }

    @Test
    void aStatementThatGrowsAsItIsReadIsRefused() {
        for (String step : List.of("SELECT x + x AS x FROM t%d", "SELECT a.x FROM t%1$d a, t%1$d b")) {
            String sql = IntStream.range(0, 40)
                    .mapToObj(i -> ", t" + (i + 1) + " AS (" + step.formatted(i) + ")")
                    .collect(Collectors.joining(
                            "", "WITH t0 AS (SELECT id AS x FROM orders)", " SELECT sum(x) FROM t40"));
            assertThatThrownBy(() -> port.read(sql)).hasMessageContaining("written out");
        }
        assertThatThrownBy(() -> port.read("SELECT " + "(1 + ".repeat(5000) + "1" + ")".repeat(5000)))
                .hasMessageContaining("nested too deeply");
    }

    @Test
    void theOuterEngineStopsAtTheTimeLimitAndOnRequest() throws Exception {
        try (Connection own = port.connect();
                Statement statement = own.createStatement()) {
            CompletableFuture<String> state = CompletableFuture.supplyAsync(() -> {
                try {
                    return "answered: " + statement.execute(ENDLESS);
                } catch (SQLException e) {
                    return e.getSQLState();
                }
            });
            await().until(SafetyTest::isComputing);
            theConnectionGoesOn();
            statement.cancel();
            assertThat(state.get(1, TimeUnit.MINUTES)).isEqualTo("57014");
            Port.set(own, "statement_timeout = 200");
            assertThatThrownBy(() -> Reading.of(own, ENDLESS)).hasMessageContaining("timeout");
            await().until(() -> !isComputing());
        }
    }

    private static boolean isComputing() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getClassName().startsWith("org.duckdb."));
    }
}
