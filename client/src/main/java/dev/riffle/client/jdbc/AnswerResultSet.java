package dev.riffle.client.jdbc;

import static java.util.Objects.requireNonNull;

import dev.riffle.answer.Estimate;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of an answer. A getter that would cut or wrap a value fails. Those of floating point give the nearest
 * number, with a warning if it differs.
 */
final class AnswerResultSet extends RowCursor
        implements GettersByLabel, RefusedGetters, RefusedUpdatesByIndex, RefusedUpdatesByLabel, PlainWrapper {
    private interface Getter {
        @Nullable
        Object get(AnswerResultSet result, int column) throws SQLException;
    }

    private static final Map<Class<?>, Getter> GETTERS = Map.ofEntries(
            Map.entry(String.class, AnswerResultSet::getString),
            Map.entry(Boolean.class, AnswerResultSet::getBoolean),
            Map.entry(Byte.class, AnswerResultSet::getByte),
            Map.entry(Short.class, AnswerResultSet::getShort),
            Map.entry(Integer.class, AnswerResultSet::getInt),
            Map.entry(Long.class, AnswerResultSet::getLong),
            Map.entry(Float.class, AnswerResultSet::getFloat),
            Map.entry(Double.class, AnswerResultSet::getDouble),
            Map.entry(BigDecimal.class, AnswerResultSet::getBigDecimal),
            Map.entry(Date.class, AnswerResultSet::getDate),
            Map.entry(Timestamp.class, AnswerResultSet::getTimestamp),
            Map.entry(LocalDate.class, (result, column) -> Conversions.date(result.present(column))),
            Map.entry(LocalDateTime.class, (result, column) -> Conversions.timestamp(result.present(column))),
            Map.entry(OffsetDateTime.class, AnswerResultSet::inUtc),
            Map.entry(
                    ZonedDateTime.class,
                    (result, column) -> result.inUtc(column).toZonedDateTime()),
            Map.entry(Instant.class, (result, column) -> result.inUtc(column).toInstant()));

    private final @Nullable RiffleStatement statement;
    private final ResultColumns columns;
    private final List<String> warnings;
    private final Set<String> rounded = new LinkedHashSet<>();
    private boolean wasNull;

    AnswerResultSet(
            @Nullable RiffleStatement statement,
            int type,
            ResultColumns columns,
            List<List<@Nullable Object>> rows,
            List<String> warnings) {
        super(type, rows);
        this.statement = statement;
        this.columns = columns;
        this.warnings = new ArrayList<>(warnings);
    }

    static @Nullable SQLWarning chain(List<String> messages) {
        SQLWarning first = null;
        for (String message : messages) {
            SQLWarning warning = new SQLWarning(message, "01000");
            if (first == null) {
                first = warning;
            } else {
                first.setNextWarning(warning);
            }
        }
        return first;
    }

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
        Object cell = row().get(columns.index(column));
        Object value = cell instanceof Estimate estimate ? estimate.value() : cell;
        wasNull = value == null;
        return value;
    }

    @Override
    public @Nullable Object getObject(int column, Map<String, Class<?>> types) throws SQLException {
        return getObject(column);
    }

    /** An aggregate can also be had as an {@link Estimate}, with its interval. */
    @Override
    public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
        Object value = getObject(column);
        if (type == Estimate.class && row().get(column - 1) instanceof Estimate estimate) {
            return type.cast(estimate);
        }
        if (value == null || type.isInstance(value)) {
            return type.cast(value);
        }
        Getter getter = GETTERS.get(type);
        if (getter == null) {
            throw Conversions.mismatch(value, "a " + type.getName());
        }
        return type.cast(getter.get(this, column));
    }

    @Override
    public boolean wasNull() throws SQLException {
        checkOpen();
        return wasNull;
    }

    @Override
    public @Nullable String getString(int column) throws SQLException {
        Object value = getObject(column);
        return value == null ? null : Conversions.text(value);
    }

    @Override
    public @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public @Nullable Reader getCharacterStream(int column) throws SQLException {
        String text = getString(column);
        return text == null ? null : new StringReader(text);
    }

    @Override
    public @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getCharacterStream(column);
    }

    @Override
    public boolean getBoolean(int column) throws SQLException {
        Object value = getObject(column);
        return value != null && Conversions.truth(value);
    }

    @Override
    public byte getByte(int column) throws SQLException {
        return (byte) whole(column, Byte.MIN_VALUE, Byte.MAX_VALUE);
    }

    @Override
    public short getShort(int column) throws SQLException {
        return (short) whole(column, Short.MIN_VALUE, Short.MAX_VALUE);
    }

    @Override
    public int getInt(int column) throws SQLException {
        return (int) whole(column, Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    @Override
    public long getLong(int column) throws SQLException {
        return whole(column, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    @Override
    public float getFloat(int column) throws SQLException {
        BigDecimal number = getBigDecimal(column);
        return number == null ? 0 : nearest(column, number, number.floatValue());
    }

    @Override
    public double getDouble(int column) throws SQLException {
        if (getObject(column) instanceof Double real) {
            return real;
        }
        BigDecimal number = getBigDecimal(column);
        return number == null ? 0 : nearest(column, number, number.doubleValue());
    }

    @Override
    public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        Object value = getObject(column);
        return value == null ? null : Conversions.decimal(value);
    }

    @Override
    public @Nullable Date getDate(int column) throws SQLException {
        return getDate(column, null);
    }

    @Override
    public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = getObject(column);
        return value == null ? null : LegacyTimes.toDate(Conversions.date(value), calendar);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return getTimestamp(column, null);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        Object value = getObject(column);
        return value == null ? null : LegacyTimes.toTimestamp(Conversions.timestamp(value), calendar);
    }

    @Override
    public int findColumn(String label) throws SQLException {
        checkOpen();
        return columns.find(label);
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return columns;
    }

    @Override
    public @Nullable Statement getStatement() throws SQLException {
        checkOpen();
        return statement;
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return chain(Stream.concat(warnings.stream(), rounded.stream()).toList());
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
        warnings.clear();
        rounded.clear();
    }

    @Override
    public void close() throws SQLException {
        if (!isClosed()) {
            discard();
            if (statement != null) {
                statement.completed();
            }
        }
    }

    private Object present(int column) throws SQLException {
        return requireNonNull(getObject(column));
    }

    private OffsetDateTime inUtc(int column) throws SQLException {
        return Conversions.timestamp(present(column)).atOffset(ZoneOffset.UTC);
    }

    private long whole(int column, long least, long most) throws SQLException {
        Object value = getObject(column);
        return value == null ? 0 : Conversions.whole(value, least, most);
    }

    private <T extends Number> T nearest(int column, BigDecimal number, T nearest) throws SQLException {
        String type = nearest.getClass().getSimpleName().toLowerCase(Locale.ROOT);
        if (Double.isInfinite(nearest.doubleValue()) || (nearest.doubleValue() == 0 && number.signum() != 0)) {
            throw Failures.outOfRange(
                    "The value " + number + " is beyond the range of a " + type + "; use getBigDecimal");
        }
        if (new BigDecimal(nearest.toString()).compareTo(number) != 0
                && new BigDecimal(nearest.doubleValue()).compareTo(number) != 0) {
            rounded.add("Column '" + columns.getColumnLabel(column) + "' was rounded to a " + type
                    + "; getBigDecimal gives every digit");
        }
        return nearest;
    }
}
