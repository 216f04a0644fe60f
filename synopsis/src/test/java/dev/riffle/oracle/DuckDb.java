package dev.riffle.oracle;

import dev.riffle.row.Row;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An in-memory DuckDB that holds one table and gives its results in Riffle's classes of values. */
public final class DuckDb implements AutoCloseable {
    private final Connection connection;

    public DuckDb(Table table) throws SQLException {
        connection = DriverManager.getConnection("jdbc:duckdb:");
        StringJoiner columns = new StringJoiner(", ", "CREATE TABLE " + Table.NAME + " (", ")");
        Table.SCHEMA.columns().forEach(column -> columns.add(column.name() + " " + column.type()));
        StringJoiner insert = new StringJoiner(", ", "INSERT INTO " + Table.NAME + " VALUES ", "");
        for (Row row : table.rows()) {
            insert.add(IntStream.range(0, Table.SCHEMA.size())
                    .mapToObj(column -> quote(row.value(column)))
                    .collect(Collectors.joining(", ", "(", ")")));
        }
        try (Statement statement = connection.createStatement()) {
            statement.execute("SET threads = 1");
            statement.execute("SET autoinstall_known_extensions = false");
            // Riffle's one deliberate difference: division by zero gives NULL.
            statement.execute("SET ieee_floating_point_ops = false");
            // Its rewrites of comparisons with DATE_TRUNC and TRY_CAST change some results.
            statement.execute("PRAGMA disable_optimizer");
            statement.execute(columns.toString());
            if (!table.rows().isEmpty()) {
                statement.execute(insert.toString());
            }
        }
    }

    static String quote(Object value) {
        String text = value instanceof LocalDateTime time
                ? time.format(java.time.format.DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                : String.valueOf(value);
        return value == null ? "NULL" : "'" + text.replace("'", "''") + "'";
    }

    public List<List<Object>> query(String sql) throws SQLException {
        List<List<Object>> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            int columns = result.getMetaData().getColumnCount();
            while (result.next()) {
                List<Object> row = new ArrayList<>();
                for (int column = 1; column <= columns; column++) {
                    row.add(value(result, column));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    /** The rows, or nothing if a value overflows or is out of range in DuckDB, whose integers and decimals are narrower. */
    public Optional<List<List<Object>>> queryUnlessOutOfRange(String sql) {
        try {
            return Optional.of(query(sql));
        } catch (SQLException e) {
            if (e.getMessage().contains("Out of Range Error") || e.getMessage().contains("Conversion Error")) {
                return Optional.empty();
            }
            throw new AssertionError("DuckDB refuses " + sql, e);
        }
    }

    private static Object value(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value instanceof java.sql.Timestamp) {
            return result.getObject(column, LocalDateTime.class);
        }
        if (value instanceof BigInteger number) {
            return new BigDecimal(number);
        }
        return value instanceof Integer || value instanceof Short || value instanceof Byte
                ? Long.valueOf(((Number) value).longValue())
                : value;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
