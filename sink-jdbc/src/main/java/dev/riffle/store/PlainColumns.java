package dev.riffle.store;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a database spells and holds the columns of a {@link PlainTable}. */
final class PlainColumns {
    private static final int POSTGRES_NAME_BYTES = 63;
    private static final int DOUBLE_DIGITS = 15;

    private final Schema schema;
    private final boolean sqlite;
    private final boolean postgres;
    private final boolean mySql;

    /** The columns with a value that the database cannot hold as it is. */
    private final BitSet altered = new BitSet();

    PlainColumns(Dialect dialect, Schema schema, Iterable<List<@Nullable Object>> rows) {
        this.schema = schema;
        this.sqlite = dialect instanceof SqliteDialect;
        this.postgres = dialect instanceof PostgresDialect;
        this.mySql = dialect instanceof MySqlDialect;
        for (List<@Nullable Object> row : rows) {
            for (int column = 0; column < schema.size(); column++) {
                if (!fits(row.get(column))) {
                    altered.set(column);
                }
            }
        }
    }

    /** The name that PostgreSQL takes one without quotes for, so that the user needs none. */
    String fold(String name) {
        return postgres ? name.toLowerCase(Locale.ROOT) : name;
    }

    String quote(String name) {
        if (postgres && fold(name).getBytes(StandardCharsets.UTF_8).length > POSTGRES_NAME_BYTES) {
            throw new InvalidInputException("PostgreSQL would cut the name " + name + " to " + POSTGRES_NAME_BYTES
                    + " bytes. Export CSV instead.");
        }
        String mark = mySql ? "`" : "\"";
        return mark + fold(name).replace(mark, mark + mark) + mark;
    }

    String definition(int column) {
        Type type = schema.type(column);
        return quote(schema.name(column)) + " "
                + switch (type.kind()) {
                    case STRING -> mySql ? "LONGTEXT" : "TEXT";
                    case LONG -> "BIGINT";
                    case DOUBLE -> "DOUBLE PRECISION";
                    // As DECIMAL, SQLite would make 3.00 an integer, and then divide it as one.
                    case DECIMAL -> sqlite ? "REAL" : "DECIMAL(" + type.precision() + ", " + type.scale() + ")";
                    case BOOLEAN -> "BOOLEAN";
                    case DATE -> "DATE";
                    case TIMESTAMP -> mySql ? "DATETIME(6)" : "TIMESTAMP";
                };
    }

    @Nullable
    Object parameter(int column, @Nullable Object value) {
        if (value instanceof String text) {
            // All of such a column, so that two different texts stay different.
            return altered.get(column) ? StoredText.escape(text) : text;
        }
        if (value instanceof BigDecimal decimal && sqlite) {
            return decimal.doubleValue();
        }
        if (value instanceof LocalDateTime time && !postgres) {
            // As text, which no driver moves to a time zone, and as SQLite's own functions write it.
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
        }
        return value instanceof LocalDate && !postgres ? value.toString() : value;
    }

    List<String> warnings() {
        return altered.stream()
                .mapToObj(column -> postgres
                        ? "PostgreSQL's text cannot hold NUL. In the column " + schema.name(column)
                                + " it is written as \\u0000, and a backslash before a u as \\u005c."
                        : "SQLite has no decimals. The column " + schema.name(column) + " keeps only " + DOUBLE_DIGITS
                                + " digits.")
                .toList();
    }

    private boolean fits(@Nullable Object value) {
        if (value instanceof String text) {
            return !postgres || text.indexOf('\0') < 0;
        }
        return !(sqlite
                && value instanceof BigDecimal decimal
                && decimal.stripTrailingZeros().precision() > DOUBLE_DIGITS);
    }
}
