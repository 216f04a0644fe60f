package dev.riffle.store;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.row.Type;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads a user's table once, row by row, as text that does not depend on the zone of the database or the JVM. */
public final class TableCursor implements AutoCloseable {
    private static final int FETCH_ROWS = 4096;

    private final String name;
    private final Connection connection;
    private final boolean isMySql;
    private final ResultSet rows;
    private final List<Field> fields = new ArrayList<>();

    /**
     * A column of the table.
     *
     * @param type the nearest of Riffle's types
     * @param inUtc whether its text is in UTC without saying so
     */
    public record Field(String name, Type type, boolean inUtc) {}

    private TableCursor(String name, Connection connection, String table, boolean isMySql) throws SQLException {
        this.name = name;
        this.connection = connection;
        this.isMySql = isMySql;
        // PostgreSQL would otherwise send the whole table at once.
        connection.setAutoCommit(false);
        Statement statement = connection.createStatement();
        if (isMySql) {
            statement.execute("SET time_zone = '+00:00'");
        }
        statement.setFetchSize(FETCH_ROWS);
        rows = statement.executeQuery("SELECT * FROM " + table);
        ResultSetMetaData columns = rows.getMetaData();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
            fields.add(new Field(
                    columns.getColumnLabel(column),
                    type(columns, column),
                    isMySql && columns.getColumnTypeName(column).equalsIgnoreCase("TIMESTAMP")));
        }
    }

    /** The table is anything that may follow FROM, such as a name or a subquery with an alias. */
    public static TableCursor open(String url, String table) {
        StoreUrl address = new StoreUrl(url);
        String name =
                "the table " + (table.matches("[\\w.]+") ? table.toLowerCase(Locale.ROOT) : table) + " of " + address;
        Connection connection;
        try {
            connection = address.open(false);
        } catch (SQLException e) {
            throw address.dialect().fault(e) == Dialect.Fault.PASSING
                    ? new StoreUnavailableException("Cannot reach " + name + ": " + Database.reason(e), e)
                    : new InvalidInputException("Cannot open " + name + ": " + Database.reason(e), e);
        }
        try {
            return new TableCursor(name, connection, table, address.dialect() instanceof MySqlDialect);
        } catch (SQLException e) {
            close(connection);
            throw new InvalidInputException("Cannot read " + name + ": " + Database.reason(e), e);
        }
    }

    public List<Field> fields() {
        return Collections.unmodifiableList(fields);
    }

    /** Moves to the next row, if there is one. */
    public boolean next() {
        try {
            return rows.next();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** A field of the current row; null for NULL. */
    public @Nullable String text(int field) {
        try {
            if (fields.get(field).type().isTemporal()) {
                String text = rows.getString(field + 1);
                return text != null && fields.get(field).inUtc() ? text + "Z" : text;
            }
            // SQLite's own text of a double has only 15 digits.
            Object value = rows.getObject(field + 1);
            // MySQL's BOOLEAN is a TINYINT, which its driver reads as true whatever it holds but 0.
            if (isMySql && Boolean.TRUE.equals(value) && rows.getLong(field + 1) != 1) {
                return Long.toString(rows.getLong(field + 1));
            }
            return value instanceof Number || value instanceof Boolean ? value.toString() : rows.getString(field + 1);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        close(connection);
    }

    /** Without any password. */
    @Override
    public String toString() {
        return name;
    }

    private static Type type(ResultSetMetaData columns, int column) throws SQLException {
        int precision = columns.getPrecision(column);
        int scale = columns.getScale(column);
        return switch (columns.getColumnType(column)) {
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> Type.LONG;
            case Types.REAL, Types.FLOAT, Types.DOUBLE -> Type.DOUBLE;
            case Types.DECIMAL, Types.NUMERIC ->
                precision >= 1 && precision <= Type.MAX_COLUMN_PRECISION && scale >= 0 && scale <= precision
                        ? Type.decimal(precision, scale)
                        : Type.DOUBLE;
            case Types.BIT, Types.BOOLEAN -> Type.BOOLEAN;
            case Types.DATE -> Type.DATE;
            case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> Type.TIMESTAMP;
            default -> Type.STRING;
        };
    }

    private RiffleException failure(SQLException e) {
        return new RiffleException("Reading " + name + " failed: " + Database.reason(e), e);
    }

    private static void close(Connection connection) {
        try {
            connection.close();
        } catch (SQLException alreadyBroken) {
            // It only read.
        }
    }
}
