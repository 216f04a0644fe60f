package dev.riffle.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.testing.RefusingPort;
import dev.riffle.testing.TestPostgres;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.postgresql.ds.PGSimpleDataSource;

class PostgresStoreIT extends StoreContract {
    @Override
    String newStore() {
        return TestPostgres.newStore();
    }

    @Override
    DataSource dataSource(String store) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(store);
        return source;
    }

    @Test
    void aReaderNeedsOnlySelectRights() {
        writer.add(1).publish();
        String readOnly = TestPostgres.readOnly(url);
        try (StoreReader limited = StoreReader.open(readOnly)) {
            assertThat(Fixtures.ids(limited.latest("sales").orElseThrow())).containsExactly(1L);
            assertThat(limited.ledger("sales")).contains(Ledger.EMPTY);
        }
        try (TestWriter limited = new TestWriter(StoreWriter.open(readOnly, Fixtures.SALES), Set.of())) {
            assertThatThrownBy(() -> limited.add(2))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("permission denied");
        }
    }

    @Test
    void aReaderCreatesNoTable() throws Exception {
        String empty = newStore();
        try (StoreReader early = StoreReader.open(empty)) {
            assertThat(early.names()).isEmpty();
            assertThat(early.latest("sales")).isEmpty();
        }
        assertThat(Fixtures.count(empty, "pg_tables WHERE schemaname = current_schema"))
                .isZero();
    }

    @Test
    void droppedConnectionsAreReplaced() {
        writer.add(1).publish();
        TestPostgres.dropConnections(url);
        writer.add(2);
        TestPostgres.dropConnections(url);
        writer.publish();
        assertThat(Fixtures.ids(latest())).containsExactly(1L, 2L);
    }

    @Test
    void aTransactionThatIsCutOffRunsAgainAndCountsOnce() throws Exception {
        AtomicInteger attempts = new AtomicInteger();
        try (Database database = Database.at(url, true, Duration.ZERO)) {
            database.write(sql -> {
                sql.update("INSERT INTO riffle_position VALUES ('s', 'a', 1, '')");
                if (attempts.incrementAndGet() == 1) {
                    TestPostgres.dropConnections(url);
                }
                return true;
            });
        }
        assertThat(attempts).hasValue(2);
        assertThat(Fixtures.count(url, "riffle_position")).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            jdbc:postgresql://HOST/db?user=u&password=hunter2     | Cannot reach the store
            jdbc:postgresql://HOST/db?sslpassword=hunter2         | Cannot reach the store
            jdbc:postgresql://HOST/a/b?password=hunter2           | malformed
            jdbc:postgresql://HOST/db?password=hunter2%           | percent-encoded
            jdbc:postgresql://u:hunter2@HOST/db                   | wrong place
            jdbc:postgresql://u:hunter2?@HOST/db                  | wrong place
            jdbc:postgresql://HOST/db;password=hunter2            | wrong place
            jdbc:postgresql://HOST/db?user=u;password=hunter2     | wrong place
            jdbc:oracle:thin:u/hunter2@HOST                       | jdbc:oracle:... is not supported
            postgres://u:hunter2@HOST/db                          | not supported
            """)
    void noErrorOrLogShowsAPassword(String template, String message) throws IOException {
        Logger driver = Logger.getLogger("org.postgresql");
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(log, new SimpleFormatter());
        handler.setLevel(Level.ALL);
        driver.setLevel(Level.ALL);
        driver.addHandler(handler);
        try (RefusingPort port = new RefusingPort()) {
            assertThatThrownBy(() -> StoreReader.open(template.replace("HOST", port.address())))
                    .isInstanceOf(RiffleException.class)
                    .hasMessageContaining(message)
                    .satisfies(e -> e.printStackTrace(new PrintStream(log, true, StandardCharsets.UTF_8)));
        } finally {
            driver.removeHandler(handler);
            driver.setLevel(null);
            handler.flush();
        }
        assertThat(log.toString(StandardCharsets.UTF_8)).contains(message).doesNotContain("hunter2");
    }

    @Test
    void anUnknownDatabaseIsTheUsersFault() {
        assertThatThrownBy(() -> StoreReader.open(url.replace("/postgres?", "/nowhere?")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("\"nowhere\" does not exist");
    }
}
