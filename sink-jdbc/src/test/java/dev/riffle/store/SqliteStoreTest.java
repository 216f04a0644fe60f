package dev.riffle.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.SQLiteDataSource;

class SqliteStoreTest extends StoreContract {
    @TempDir
    Path directory;

    private int stores;

    @Override
    String newStore() {
        return "jdbc:sqlite:" + directory.resolve("new directory/store" + stores++ + ".db");
    }

    @Override
    DataSource dataSource(String store) {
        SQLiteDataSource source = new SQLiteDataSource();
        source.setUrl(store);
        return source;
    }

    @Test
    void usesTheWriteAheadLog() throws Exception {
        assertThat(Fixtures.count(url, "pragma_journal_mode WHERE journal_mode = 'wal'"))
                .isEqualTo(1);
    }

    @Test
    void aReaderCreatesNoFile() throws IOException {
        Path empty = Files.createDirectory(directory.resolve("empty"));
        Path file = empty.resolve("store.db");
        assertThatThrownBy(() -> StoreReader.open("jdbc:sqlite:" + file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("There is no store at " + file);
        assertThat(empty).isEmptyDirectory();

        Origin.read("jdbc:sqlite:" + file, Fixtures.SALES, false);
        StoreReader.open("jdbc:sqlite:" + file.toUri()).close();
        assertThat(empty.toFile().list()).containsExactly("store.db");
    }

    @Test
    void anotherKindOfFileIsRefusedAndLeftAlone() throws IOException {
        String text = "a,b\n".repeat(100);
        Path file = Files.writeString(directory.resolve("data.csv"), text);
        assertThatThrownBy(() -> Origin.read("jdbc:sqlite:" + file, Fixtures.SALES, false))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("not a database");
        assertThat(file).hasContent(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc:sqlite:", "jdbc:sqlite::memory:", "jdbc:sqlite:file:x?mode=memory"})
    void aStoreInMemoryIsRefused(String memory) {
        assertThatThrownBy(() -> Origin.read(memory, Fixtures.SALES, false)).hasMessageContaining("must be a file");
    }
}
