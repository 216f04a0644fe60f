package dev.riffle.client.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.riffle.client.TestStore;
import dev.riffle.testing.TestPostgres;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import sqlline.SqlLine;

/** Clients that we did not write, as a PostgreSQL user who may only select. */
class ToolsIT {
    private static final String STORE = TestStore.flights(TestPostgres.newStore());
    private static final String READER = TestPostgres.readOnly(STORE);
    private static final String USER = READER.replaceAll(".*user=(\\w+).*", "$1");
    /** Without credentials, which tools give as properties. */
    private static final String ADDRESS = TestStore.driverUrl(READER).replaceAll("user=.*password=[^&]*&", "");

    @Test
    void springQueriesThroughAPoolAndOutlivesARestart() {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(ADDRESS);
        config.setUsername(USER);
        config.setPassword(TestPostgres.PASSWORD);
        config.addDataSourceProperty("riffle.confidence", 0.99);
        config.setMaximumPoolSize(3);
        try (HikariDataSource pool = new HikariDataSource(config)) {
            JdbcTemplate jdbc = new JdbcTemplate(pool);
            jdbc.setQueryTimeout(60);
            String count = "SELECT COUNT(*) FROM flights WHERE origin = ?";
            assertThat(IntStream.range(0, 20)
                            .parallel()
                            .mapToObj(any -> jdbc.queryForObject(count, Integer.class, "O'Hare"))
                            .toList())
                    .containsOnly(5000);
            assertThat(jdbc.queryForObject(count, Long.class, (Object) null)).isZero();
            assertThat(jdbc.queryForObject("SELECT MIN(departed) FROM flights", LocalDateTime.class))
                    .isEqualTo(TestStore.FIRST_DEPARTURE);
            assertThatThrownBy(() -> jdbc.queryForList("SELECT * FROM flights"))
                    .isInstanceOf(BadSqlGrammarException.class);

            TestPostgres.dropConnections(STORE);

            List<Map<String, Object>> rows = new TransactionTemplate(new DataSourceTransactionManager(pool))
                    .execute(status -> new NamedParameterJdbcTemplate(jdbc)
                            .queryForList(
                                    "SELECT origin, SUM(fare) AS fares FROM flights WHERE origin IN (:origins) GROUP BY origin",
                                    Map.of("origins", List.of("ATL", "JFK"))));
            assertThat(rows).containsExactly(Map.of("origin", "ATL", "fares", new BigDecimal("500100.00")));
        }
    }

    @Test
    void sqlLineListsAndQueries(@TempDir Path directory) throws IOException {
        Path script = Files.writeString(directory.resolve("script.sql"), """
                !tables
                !columns flights
                !primarykeys flights
                !dbinfo
                SELECT origin, COUNT(*), MIN(departed) FROM flights GROUP BY origin;
                SELECT SUM(distance) FROM flights WHERE MOD(distance, 7) = 3 WITH ERROR 0.0001;
                """);
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        SqlLine sqlLine = new SqlLine();
        sqlLine.setOutputStream(output);
        sqlLine.setErrorStream(output);

        SqlLine.Status status = sqlLine.begin(
                new String[] {
                    "-u",
                    ADDRESS,
                    "-n",
                    USER,
                    "-p",
                    TestPostgres.PASSWORD,
                    "--outputformat=csv",
                    "--historyfile=" + directory.resolve("history"),
                    "--run=" + script
                },
                new ByteArrayInputStream(new byte[0]),
                false);

        assertThat(output.toString(StandardCharsets.UTF_8))
                .contains(
                        "'Flights','TABLE'",
                        "'Flights','fare','3','DECIMAL','8'",
                        "Riffle JDBC driver",
                        "'ATL','5000','2021-03-14",
                        "error target of 0.0001 was not met")
                .doesNotContain("Error", "Exception");
        assertThat(status).isEqualTo(SqlLine.Status.OK);
    }

    @Test
    void aWrongPasswordIsNotShownAndARightOneIsNotListed() throws SQLException {
        assertThatThrownBy(() -> DriverManager.getConnection(ADDRESS, "nobody", "hunter2"))
                .isInstanceOf(SQLNonTransientConnectionException.class)
                .hasMessageContaining("nobody")
                .hasMessageNotContaining("hunter2");
        try (Connection connection = DriverManager.getConnection(TestStore.driverUrl(READER))) {
            assertThat(connection.getMetaData().getUserName()).isEqualTo(USER);
            assertThat(connection.getMetaData().getURL())
                    .startsWith("jdbc:riffle:postgresql://")
                    .doesNotContain(TestPostgres.PASSWORD);
        }
    }
}
