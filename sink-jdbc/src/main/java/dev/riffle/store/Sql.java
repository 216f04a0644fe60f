package dev.riffle.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** The statements of one transaction. String parameters are written as {@link StoredText}. */
record Sql(Connection connection, Dialect dialect) {
    /** Reads the current row. */
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    void execute(String statement) throws SQLException {
        try (Statement plain = connection.createStatement()) {
            plain.execute(statement);
        }
    }

    int update(String statement, Object... parameters) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            bind(prepared, parameters);
            return prepared.executeUpdate();
        }
    }

    /** Runs the statement for each item, and gives the number of rows changed in all. */
    <T> long batch(String statement, Collection<T> items, Function<T, List<Object>> parameters) throws SQLException {
        if (items.isEmpty()) {
            return 0;
        }
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            for (T item : items) {
                bind(prepared, parameters.apply(item).toArray());
                prepared.addBatch();
            }
            return Arrays.stream(prepared.executeBatch()).asLongStream().sum();
        }
    }

    <T> List<T> query(String statement, RowReader<T> reader, Object... parameters) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            bind(prepared, parameters);
            try (ResultSet rows = prepared.executeQuery()) {
                List<T> result = new ArrayList<>();
                while (rows.next()) {
                    result.add(reader.read(rows));
                }
                return result;
            }
        }
    }

    static String text(ResultSet row, String column) throws SQLException {
        return StoredText.unescape(row.getString(column));
    }

    private static void bind(PreparedStatement prepared, Object[] parameters) throws SQLException {
        for (int i = 0; i < parameters.length; i++) {
            prepared.setObject(i + 1, parameters[i] instanceof String text ? StoredText.escape(text) : parameters[i]);
        }
    }
}
