package dev.riffle.store;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.row.Schema;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows for an ordinary table, which appears whole or not at all: a part of a sample would give sums that are too low,
 * and look right.
 *
 * @param rows read more than once
 */
public record PlainTable(String name, Schema schema, Iterable<List<@Nullable Object>> rows) {
    public static final String PLAIN = "up to 63 letters, digits and _, with no digit first";

    private static final String RESERVED = "riffle_";
    private static final int BATCH_ROWS = 1000;

    public PlainTable {
        if (!isPlain(name)) {
            throw new InvalidInputException("The table's name is '" + name + "'; expected " + PLAIN + ".");
        }
        if (name.toLowerCase(Locale.ROOT).startsWith(RESERVED)) {
            throw new InvalidInputException(
                    "Names that start with " + RESERVED + " are the store's own. Choose another than " + name + ".");
        }
    }

    /** Whether every database takes the name as it is. */
    public static boolean isPlain(String name) {
        return name.matches("[A-Za-z_]\\w{0,62}");
    }

    /** Creates the table, and gives a warning for each column that the database cannot hold as it is. */
    public List<String> write(String url, boolean replace) {
        StoreUrl database = new StoreUrl(url);
        PlainColumns columns = new PlainColumns(database.dialect(), schema, rows);
        // A failure closes the connection, which rolls the transaction back.
        try (Connection connection = database.openAsGuest()) {
            Sql sql = new Sql(connection, database.dialect());
            boolean exists = !sql.query(sql.dialect().findTable(), row -> true, columns.fold(name))
                    .isEmpty();
            if (exists && !replace) {
                throw new InvalidInputException(
                        "The table " + name + " exists in " + database + ". Choose another name, or add --replace.");
            }
            if (sql.dialect() instanceof MySqlDialect) {
                writeAside(sql, columns, exists);
            } else {
                writeInPlace(sql, columns, exists);
            }
            return columns.warnings();
        } catch (SQLException e) {
            String message = "Cannot write the table " + name + " to " + database + ": " + Database.reason(e);
            throw database.dialect().fault(e) == Dialect.Fault.SETTINGS
                    ? new InvalidInputException(message, e)
                    : new RiffleException(message, e);
        }
    }

    private void writeInPlace(Sql sql, PlainColumns columns, boolean exists) throws SQLException {
        String table = columns.quote(name);
        begin(sql);
        if (exists) {
            sql.execute("DROP TABLE " + table);
        }
        sql.execute(create(table, columns));
        fill(sql, table, columns);
    }

    /** MySQL cannot roll back a CREATE or a DROP, but it renames several tables as one step. */
    private void writeAside(Sql sql, PlainColumns columns, boolean exists) throws SQLException {
        String table = columns.quote(name);
        String aside = RESERVED + "export_" + UUID.randomUUID().toString().replace("-", "");
        String old = aside + "_old";
        sql.execute(create(aside, columns) + MySqlDialect.tableOptions(sql));
        try {
            begin(sql);
            fill(sql, aside, columns);
            sql.execute("RENAME TABLE " + (exists ? table + " TO " + old + ", " : "") + aside + " TO " + table);
        } catch (SQLException | RuntimeException e) {
            try {
                sql.execute("DROP TABLE " + aside);
            } catch (SQLException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw e;
        }
        if (exists) {
            sql.execute("DROP TABLE " + old);
        }
    }

    private static void begin(Sql sql) throws SQLException {
        for (String statement : sql.dialect().begin(true)) {
            sql.execute(statement);
        }
    }

    private String create(String table, PlainColumns columns) {
        return IntStream.range(0, schema.size())
                .mapToObj(columns::definition)
                .collect(Collectors.joining(", ", "CREATE TABLE " + table + " (", ")"));
    }

    private void fill(Sql sql, String table, PlainColumns columns) throws SQLException {
        String marks = String.join(", ", Collections.nCopies(schema.size(), "?"));
        try (PreparedStatement insert =
                sql.connection().prepareStatement("INSERT INTO " + table + " VALUES (" + marks + ")")) {
            long added = 0;
            for (List<@Nullable Object> row : rows) {
                for (int column = 0; column < schema.size(); column++) {
                    insert.setObject(column + 1, columns.parameter(column, row.get(column)));
                }
                insert.addBatch();
                if (++added % BATCH_ROWS == 0) {
                    insert.executeBatch();
                }
            }
            if (added % BATCH_ROWS != 0) {
                insert.executeBatch();
            }
        }
        sql.execute("COMMIT");
    }
}
