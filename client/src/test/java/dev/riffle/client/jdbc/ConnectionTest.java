package dev.riffle.client.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.riffle.answer.Estimate;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectionTest extends DriverFixture {
    /** It would take hours. */
    private static final String ENDLESS =
            "SELECT COUNT(*) FROM flights WHERE REPEAT(origin, 1000000) LIKE '%' || REPEAT(origin, 500000) || 'b'";

    @Test
    void settingsAreDefaultsThatAStatementOverrides() throws SQLException {
        Properties properties = new Properties();
        properties.put("riffle.confidence", 0.5);
        properties.put("riffle.error", "0.5");
        try (Connection own = DriverManager.getConnection(url + "?riffle.error=0.01%", properties);
                Connection strict = DriverManager.getConnection(url + "?riffle.error=1e-4&riffle.behavior=strict")) {
            Statement statement = own.createStatement();
            ResultSet rows = statement.executeQuery(SAMPLED);
            assertThat((Throwable) rows.getWarnings()).hasMessageContaining("error target of 0.0001");
            assertThat((Throwable) statement.getWarnings()).hasMessageContaining("error target of 0.0001");

            rows = statement.executeQuery(SAMPLED + " WITH ROWS 1000");
            rows.next();
            assertThat((Throwable) statement.getWarnings()).isNull();
            assertThat(rows.getObject(1, Estimate.class))
                    .isEqualTo(first(SAMPLED + " WITH ROWS 1000 CONFIDENCE 0.5").getObject(1, Estimate.class))
                    .isNotEqualTo(first(SAMPLED + " WITH ROWS 1000").getObject(1, Estimate.class));
            assertThatThrownBy(() -> strict.createStatement().execute(SAMPLED)).hasMessageContaining("was not met");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "?riffle.eror=0.1, riffle.error",
        "?riffle.error=2, below 1",
        "?riffle.rows=many, expected a number",
        "?riffle.cacheBytes=-1, number of bytes",
        ".missing, no store at"
    })
    void aWrongUrlFailsAtOnce(String suffix, String message) {
        assertThatThrownBy(() -> DriverManager.getConnection(url + suffix))
                .isInstanceOf(SQLNonTransientConnectionException.class)
                .hasMessageContaining(message);
    }

    @Test
    void limitsRowsAndRefusesWrites() throws SQLException {
        Statement statement = connection.createStatement();
        statement.setMaxRows(2);
        assertThat(column(statement.executeQuery("SELECT origin FROM flights GROUP BY 1 ORDER BY 1 DESC"), "origin"))
                .containsExactly("SFO", "O'Hare");
        assertThatThrownBy(() -> statement.executeUpdate("DELETE FROM flights"))
                .isInstanceOf(SQLFeatureNotSupportedException.class);
        assertThatThrownBy(() -> statement.execute("DELETE FROM riffle_head"))
                .isInstanceOf(SQLSyntaxErrorException.class)
                .hasMessageContaining("DELETE is not supported");
        assertThatThrownBy(() -> statement.setMaxFieldSize(5)).hasMessageContaining("setMaxFieldSize");
        assertThatThrownBy(() -> connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE))
                .hasMessageContaining("READ COMMITTED");
    }

    @Test
    void aTimeoutAndACancelStopTheWork() throws Exception {
        Statement statement = connection.createStatement();
        statement.setQueryTimeout(1);
        assertThatThrownBy(() -> statement.execute(ENDLESS)).isInstanceOf(SQLTimeoutException.class);
        awaitWorking(false);

        statement.setQueryTimeout(0);
        FutureTask<Boolean> query = new FutureTask<>(() -> statement.execute(ENDLESS));
        new Thread(query).start();
        awaitWorking(true);
        statement.cancel();
        assertThatThrownBy(query::get).hasRootCauseMessage("The query was cancelled");
        awaitWorking(false);

        statement.cancel();
        assertThat(statement.execute(SAMPLED)).isTrue();
    }

    @Test
    void closingGoesDownwardAndSparesOtherConnections() throws SQLException {
        try (Connection other = DriverManager.getConnection(url)) {
            assertThat(((RiffleConnection) other).client()).isSameAs(((RiffleConnection) connection).client());
            ResultSet rows = first(SAMPLED);
            Statement statement = rows.getStatement();
            connection.close();
            connection.close();
            assertThat(List.of(rows.isClosed(), statement.isClosed(), !connection.isValid(5)))
                    .containsOnly(true);
            assertThatThrownBy(connection::createStatement).hasMessage("The connection is closed");

            Statement once = other.createStatement();
            once.closeOnCompletion();
            once.executeQuery(SAMPLED);
            once.executeQuery(SAMPLED).close();
            assertThat(once.isClosed()).isTrue();
            assertThat(other.isValid(5)).isTrue();
        }
    }

    @Test
    void listsSynopsesAndColumnsByPattern() throws SQLException {
        DatabaseMetaData meta = connection.getMetaData();
        assertThat(column(meta.getTables(null, "%", "FLI%", new String[] {"TABLE"}), "TABLE_NAME"))
                .containsExactly("Flights");
        assertThat(column(meta.getTables(null, "public", null, null), "TABLE_NAME"))
                .isEmpty();
        assertThat(column(meta.getTables(null, null, null, new String[] {"VIEW"}), "TABLE_NAME"))
                .isEmpty();
        assertThat(column(meta.getColumns("", "", "flights", "d%"), "TYPE_NAME"))
                .containsExactly("TIMESTAMP", "DATE", "BIGINT", "DOUBLE");
        assertThat(column(meta.getColumns(null, null, "%", "%\\_%"), "ORDINAL_POSITION"))
                .containsExactly("7");
        assertThat(column(meta.getTypeInfo(), "DATA_TYPE").stream()
                        .map(Integer::valueOf)
                        .toList())
                .hasSize(7)
                .isSorted();
    }

    @Test
    void answersEveryQuestionOfMetadata() throws Exception {
        for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
            Object[] arguments = Arrays.stream(method.getParameterTypes())
                    .map(type -> type == int.class ? (Object) 0 : type == boolean.class ? (Object) false : null)
                    .toArray();
            assertThat(method.invoke(connection.getMetaData(), arguments))
                    .as(method.getName())
                    .isNotNull();
        }
    }

    private static void awaitWorking(boolean expected) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> expected
                        == Thread.getAllStackTraces().values().stream()
                                .flatMap(Arrays::stream)
                                .anyMatch(frame -> frame.getClassName().endsWith(".LikePattern")));
    }
}
