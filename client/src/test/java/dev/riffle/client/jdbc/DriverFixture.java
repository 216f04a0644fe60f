package dev.riffle.client.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.client.TestStore;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A connection to the flights in SQLite. */
abstract class DriverFixture {
    static final String SAMPLED = "SELECT SUM(distance) FROM flights WHERE MOD(distance, 7) = 3";

    static String store;
    static String url;

    Connection connection;

    @BeforeAll
    static void fill(@TempDir Path directory) {
        store = TestStore.flights("jdbc:sqlite:" + directory.resolve("store.db"));
        url = TestStore.driverUrl(store);
    }

    @BeforeEach
    void connect() throws SQLException {
        connection = DriverManager.getConnection(url);
    }

    @AfterEach
    void disconnect() throws SQLException {
        connection.close();
    }

    /** The result, on its first row. */
    ResultSet first(String sql, Object... parameters) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        ResultSet rows = statement.executeQuery();
        assertThat(rows.next()).isTrue();
        return rows;
    }

    /** A result whose first column is this expression. */
    ResultSet value(String expression, Object... parameters) throws SQLException {
        return first("SELECT " + expression + ", COUNT(*) FROM flights", parameters);
    }

    static List<String> column(ResultSet rows, String label) throws SQLException {
        List<String> values = new ArrayList<>();
        while (rows.next()) {
            values.add(rows.getString(label));
        }
        return values;
    }
}
