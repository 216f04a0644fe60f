package dev.riffle.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.testing.Servers;
import dev.riffle.testing.TestPostgres;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;

class PostgresStoreIT extends ServerStoreContract {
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

    @Override
    String readOnly(String store) {
        return TestPostgres.readOnly(store);
    }

    @Override
    void dropConnections(String store) {
        TestPostgres.dropConnections(store);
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
    void anUnknownDatabaseIsTheUsersFault() {
        assertThatThrownBy(() -> StoreReader.open(url.replace("/postgres?", "/nowhere?")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("\"nowhere\" does not exist");
    }

    @Test
    void withoutAPoolerAReaderPreparesAtOnce() {
        try (Database database = Database.at(url, Map.of())) {
            List<Long> prepared = database.read(
                    sql -> sql.query("SELECT COUNT(*) FROM pg_prepared_statements", row -> row.getLong(1)));
            assertThat(prepared.get(0)).isPositive();
        }
    }

    @Test
    void aPublicationOfAllTablesLetsPositionsMove() {
        String store = inNewDatabase("published", "UTF8");
        Servers.execute(store, "CREATE PUBLICATION dbz_publication FOR ALL TABLES");

        try (TestWriter job = new TestWriter(StoreWriter.open(store, Fixtures.SALES), Set.of());
                StoreReader client = StoreReader.open(store)) {
            for (long next = 1; next <= 2; next++) {
                job.account(Account.of(List.of(new Position("t-0", next, "id")), 0, List.of()))
                        .publish();
            }

            assertThat(client.account("sales").orElseThrow().positions().values())
                    .containsExactly(new Position("t-0", 2, "id"));
        }
    }

    @Test
    void aRejectedRecordThatTheEncodingLacksIsStoredWithEscapes() {
        String store = inNewDatabase("western", "LATIN1");

        try (TestWriter job = new TestWriter(StoreWriter.open(store, Fixtures.SALES), Set.of());
                StoreReader client = StoreReader.open(store)) {
            job.account(Account.of(List.of(), 1, List.of(new Rejection("t-0", 0, "'中' is no number", "x=中"))))
                    .publish();

            assertThat(client.account("sales").orElseThrow().rejections())
                    .containsExactly(new Rejection("t-0", 0, "'\\u4e2d' is no number", "x=\\u4e2d"));
        }
    }

    @Test
    void aLockTimeoutIsAnOutage() throws SQLException {
        try (Connection other = dataSource(url).getConnection();
                Statement lock = other.createStatement();
                Database impatient = Database.at(url + "&options=-c%20lock_timeout=10", true, Duration.ZERO)) {
            other.setAutoCommit(false);
            lock.execute("LOCK TABLE riffle_head");

            assertThatThrownBy(() -> impatient.write(sql -> HeadTable.lock(sql, "sales")))
                    .isInstanceOf(StoreUnavailableException.class);
        }
    }

    private String inNewDatabase(String name, String encoding) {
        Servers.execute(
                url,
                "CREATE DATABASE " + name + " TEMPLATE template0 ENCODING '" + encoding
                        + "' LC_COLLATE 'C' LC_CTYPE 'C'");
        return url.replace("/postgres?", "/" + name + "?").replaceFirst("&currentSchema=.*", "");
    }
}
