package dev.riffle.client.jdbc;

import static java.util.Objects.requireNonNull;

import dev.riffle.expression.Cast;
import dev.riffle.row.Type;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;

/** Converts a value to what a getter or a setter asks for, and fails where that would change it. */
final class Conversions {
    private Conversions() {}

    /** As a cast in SQL writes it. */
    static String text(Object value) {
        return (String) requireNonNull(Cast.convert(value, Type.STRING));
    }

    static BigDecimal decimal(Object value) throws SQLException {
        if (value instanceof BigDecimal number) {
            return number;
        }
        if (value instanceof Boolean truth) {
            return truth ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        // The cast refuses exponents so large that working with the number would take very long.
        if ((value instanceof Number || value instanceof String)
                && Cast.convert(value.toString(), Type.DOUBLE) != null) {
            return new BigDecimal(value.toString().trim());
        }
        throw mismatch(value, "a number");
    }

    static long whole(Object value, long least, long most) throws SQLException {
        // The text of a large double has fewer digits than its value.
        BigDecimal number =
                value instanceof Double real && Double.isFinite(real) ? new BigDecimal(real) : decimal(value);
        if (number.stripTrailingZeros().scale() > 0
                || number.compareTo(BigDecimal.valueOf(least)) < 0
                || number.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw Failures.outOfRange("The value " + text(value) + " is not a whole number from " + least + " to "
                    + most + "; use a wider type, or ROUND it in the SQL");
        }
        return number.longValueExact();
    }

    static boolean truth(Object value) throws SQLException {
        if (value instanceof Number) {
            return whole(value, 0, 1) == 1;
        }
        if ((value instanceof String || value instanceof Boolean)
                && Cast.convert(value, Type.BOOLEAN) instanceof Boolean truth) {
            return truth;
        }
        throw mismatch(value, "a boolean");
    }

    static LocalDateTime timestamp(Object value) throws SQLException {
        if (Cast.convert(value, Type.TIMESTAMP) instanceof LocalDateTime time) {
            return time;
        }
        throw mismatch(value, "a timestamp");
    }

    static LocalDate date(Object value) throws SQLException {
        LocalDateTime time = timestamp(value);
        if (!time.equals(time.toLocalDate().atStartOfDay())) {
            throw Failures.outOfRange(
                    "The value " + text(value) + " has a time of day; use a timestamp, or CAST it to DATE in the SQL");
        }
        return time.toLocalDate();
    }

    /** For a parameter with a type from {@link Types}. One that names no type of Riffle's leaves the value as it is. */
    static Object toJdbcType(Object value, int type) throws SQLException {
        Object plain = value instanceof Instant || value instanceof OffsetDateTime || value instanceof ZonedDateTime
                ? LocalDateTime.ofInstant(Instant.from((TemporalAccessor) value), ZoneOffset.UTC)
                : value;
        return switch (type) {
            case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR ->
                text(plain);
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT ->
                whole(plain, Long.MIN_VALUE, Long.MAX_VALUE);
            case Types.REAL, Types.FLOAT, Types.DOUBLE -> decimal(plain).doubleValue();
            case Types.DECIMAL, Types.NUMERIC -> decimal(plain);
            case Types.BIT, Types.BOOLEAN -> truth(plain);
            case Types.DATE -> date(plain);
            case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> timestamp(plain);
            default -> plain;
        };
    }

    static SQLException mismatch(Object value, String wanted) {
        return Failures.notConvertible("The value '" + text(value) + "' is not " + wanted);
    }
}
