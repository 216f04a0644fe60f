package dev.riffle.client.examples;

import java.io.PrintStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;

/** Shown in docs/client.md. */
final class JdbcExample {
    private JdbcExample() {}

    static void run(String url, PrintStream out) throws SQLException {
        String sql = """
                SELECT origin, AVG(delay) AS late, lower_bound(late), upper_bound(late)
                FROM flights WHERE distance > ? GROUP BY origin""";
        try (Connection connection = DriverManager.getConnection(url);
                PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setInt(1, 700);
            ResultSet rows = statement.executeQuery();
            while (rows.next()) {
                out.println(rows.getString("origin") + ": " + rows.getDouble(3) + " to " + rows.getDouble(4));
            }
            for (SQLWarning warning = rows.getWarnings(); warning != null; warning = warning.getNextWarning()) {
                out.println(warning.getMessage());
            }
        }
    }
}
