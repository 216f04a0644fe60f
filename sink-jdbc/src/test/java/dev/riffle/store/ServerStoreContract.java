package dev.riffle.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What a database with users and connections must do besides. */
abstract class ServerStoreContract extends StoreContract {
    abstract String readOnly(String store);

    abstract void dropConnections(String store);

    @Test
    void aReaderNeedsOnlySelectRights() {
        writer.add(1).publish();
        String readOnly = readOnly(url);
        try (StoreReader limited = StoreReader.open(readOnly)) {
            assertThat(Fixtures.ids(limited.latest("sales").orElseThrow())).containsExactly(1L);
            assertThat(limited.account("sales")).contains(Account.EMPTY);
        }
        try (TestWriter limited = new TestWriter(StoreWriter.open(readOnly, Fixtures.SALES), Set.of())) {
            assertThatThrownBy(() -> limited.add(2))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("denied");
        }
    }

    @Test
    void droppedConnectionsAreReplaced() {
        writer.add(1).publish();
        dropConnections(url);
        writer.add(2);
        dropConnections(url);
        writer.publish();
        assertThat(Fixtures.ids(latest())).containsExactly(1L, 2L);
    }

    @Test
    void aTransactionThatIsCutOffRunsAgainAndCountsOnce() throws Exception {
        AtomicInteger attempts = new AtomicInteger();
        try (Database database = Database.at(url, true, Duration.ZERO)) {
            database.write(sql -> {
                sql.update(
                        "INSERT INTO riffle_position (synopsis, source, next_position, fingerprint) VALUES ('s', 'a', 1, '')");
                if (attempts.incrementAndGet() == 1) {
                    dropConnections(url);
                }
                return true;
            });
        }
        assertThat(attempts).hasValue(2);
        assertThat(Fixtures.count(url, "riffle_position")).isEqualTo(1);
    }
}
