package dev.riffle.store;

import static dev.riffle.store.Fixtures.SALES;
import static dev.riffle.store.Fixtures.count;
import static dev.riffle.store.Fixtures.execute;
import static dev.riffle.store.Fixtures.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.testing.Servers;
import dev.riffle.testing.TestMySql;
import java.sql.SQLException;
import java.util.Set;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.MariaDbDataSource;

/** What MariaDB and MySQL must both do. */
abstract class MySqlContract extends ServerStoreContract {
    abstract TestMySql server();

    static boolean isInstalled(TestMySql.Brand brand) {
        if (!brand.isInstalled()) {
            System.err.println(
                    "Skipping the store's tests on " + brand + ", which is not installed. See CONTRIBUTING.md.");
        }
        return brand.isInstalled();
    }

    @Override
    String newStore() {
        return server().newStore();
    }

    @Override
    DataSource dataSource(String store) {
        try {
            return new MariaDbDataSource(store);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    String readOnly(String store) {
        return server().readOnly(store);
    }

    @Override
    void dropConnections(String store) {
        server().dropConnections(store);
    }

    @Test
    void aMySqlUrlWithOptionsThatHideRowCountsNamesTheSameStore() {
        String mySql = url.replace("jdbc:mariadb:", "jdbc:mysql:") + "&useBulkStmts=true&autocommit=false";
        try (TestWriter other = new TestWriter(StoreWriter.open(mySql, SALES), Set.of())) {
            other.add(1, 2, 3).publish();
            other.remove(1).remove(2).publish();
        }

        assertThat(ids(latest())).containsExactly(3L);
    }

    @Test
    void aMigrationThatWasCutOffIsFinished() throws SQLException {
        execute(url, "DELETE FROM riffle_version");
        execute(url, "DROP TABLE riffle_position, riffle_rejection, riffle_gap");
        assertThat(reader.names()).isEmpty();

        Origin.read(url, SALES, false);
        writer.add(1).publish();

        assertThat(ids(latest())).containsExactly(1L);
        assertThat(count(url, "riffle_version")).isEqualTo(Migrations.NEWEST);
    }

    @Test
    void aBlockBeyondThePacketLimitNamesTheSetting() {
        assertThatThrownBy(() -> writer.add(Fixtures.block(1, new byte[TestMySql.MAX_PACKET_BYTES])))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("max_allowed_packet is " + TestMySql.MAX_PACKET_BYTES);
    }

    @Test
    void aWrongPasswordOrDatabaseIsTheUsersFault() {
        for (String wrong : new String[] {url + "x", url.replace("?", "x?"), url.replaceAll("/\\w+\\?", "/?")}) {
            assertThatThrownBy(() -> Origin.read(wrong, SALES, false))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageNotContaining("test-secret");
        }
    }

    @Test
    void aTinyIntegerIsNotCutToATruthValue() {
        Servers.execute(
                url,
                "CREATE TABLE levels (id INT PRIMARY KEY, level TINYINT(1), flag BIT(1))",
                "INSERT INTO levels VALUES (1, 5, 1)");

        try (TableCursor levels = TableCursor.open(url, "levels")) {
            assertThat(levels.next()).isTrue();
            assertThat(levels.text(1)).isEqualTo("5");
            assertThat(levels.text(2)).isEqualTo("true");
        }
    }

    @Test
    void aServerThatWantsAKeyOnEveryTableTakesTheStore() {
        server().requireKeys(true);
        try {
            assertThat(Origin.read(newStore(), SALES, false).head()).isNull();
        } finally {
            server().requireKeys(false);
        }
    }
}
