package dev.riffle.client.jdbc;

import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/**
 * Between Riffle's times and the classes of {@code java.sql}. A timestamp is an instant in UTC, and a date a day of the
 * calendar, whatever the JVM's zone. A {@link Calendar} names another zone for either.
 */
final class LegacyTimes {
    private LegacyTimes() {}

    static Timestamp toTimestamp(LocalDateTime time, @Nullable Calendar calendar) {
        return Timestamp.from(time.atZone(zone(calendar)).toInstant());
    }

    static LocalDateTime fromTimestamp(Timestamp time, @Nullable Calendar calendar) {
        return LocalDateTime.ofInstant(time.toInstant(), zone(calendar));
    }

    static Date toDate(LocalDate day, @Nullable Calendar calendar) throws SQLException {
        Date date = calendar == null
                ? Date.valueOf(day)
                : new Date(day.atStartOfDay(zone(calendar)).toInstant().toEpochMilli());
        if (!fromDate(date, calendar).equals(day)) {
            throw Failures.outOfRange(
                    "A java.sql.Date cannot hold " + day + " in this zone; ask getObject for a LocalDate");
        }
        return date;
    }

    @SuppressWarnings("JavaUtilDate") // java.sql.Date refuses toInstant.
    static LocalDate fromDate(Date date, @Nullable Calendar calendar) {
        return calendar == null
                ? date.toLocalDate()
                : LocalDate.ofInstant(Instant.ofEpochMilli(date.getTime()), zone(calendar));
    }

    /** Any other value stays as it is. */
    @SuppressWarnings("JavaUtilDate")
    static @Nullable Object modernise(@Nullable Object value) {
        if (value instanceof Date date) {
            return fromDate(date, null);
        }
        return value instanceof java.util.Date time && !(value instanceof Time) ? time.toInstant() : value;
    }

    private static ZoneId zone(@Nullable Calendar calendar) {
        return calendar == null ? ZoneOffset.UTC : calendar.getTimeZone().toZoneId();
    }
}
