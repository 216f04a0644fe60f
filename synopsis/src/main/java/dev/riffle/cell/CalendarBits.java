package dev.riffle.cell;

import java.time.LocalDate;

/**
 * A UTC time as 60 bits that sort as it does. Times outside the years 0 to 16,383 lie at the ends.
 *
 * <pre>
 * year:14 quarter:2 month:2 day:5 hour/3:3 hour%3:2 minute/15:2 minute%15:4 second:6 microsecond:20
 * </pre>
 */
final class CalendarBits {
    private static final long MICROS_PER_DAY = 86_400_000_000L;
    private static final int TIME_BITS = 37;
    private static final long FIRST_DAY = LocalDate.of(0, 1, 1).toEpochDay();
    private static final long LAST_DAY = LocalDate.of(16_383, 12, 31).toEpochDay();

    private CalendarBits() {}

    static long ofDate(long epochDay) {
        LocalDate date = LocalDate.ofEpochDay(Math.max(FIRST_DAY, Math.min(LAST_DAY, epochDay)));
        int month = date.getMonthValue() - 1;
        long bits = ((long) date.getYear() << 9) | ((month / 3) << 7) | ((month % 3) << 5) | (date.getDayOfMonth() - 1);
        return bits << TIME_BITS;
    }

    static long ofTimestamp(long epochMicros) {
        long day = Math.floorDiv(epochMicros, MICROS_PER_DAY);
        if (day < FIRST_DAY || day > LAST_DAY) {
            return day < FIRST_DAY ? 0 : ofDate(day) + (1L << TIME_BITS) - 1;
        }
        return ofDate(day) | ofTime(epochMicros - day * MICROS_PER_DAY);
    }

    /** The same for many times, which mostly share their day with the one before. */
    static void ofTimestamps(long[] epochMicros, int from, int count, long[] out) {
        long midnight = 0;
        long date = ofDate(0);
        for (int i = 0; i < count; i++) {
            long micros = epochMicros[from + i];
            if (micros < midnight || micros >= midnight + MICROS_PER_DAY) {
                long day = Math.floorDiv(micros, MICROS_PER_DAY);
                if (day < FIRST_DAY || day > LAST_DAY) {
                    out[i] = ofTimestamp(micros);
                    continue;
                }
                midnight = day * MICROS_PER_DAY;
                date = ofDate(day);
            }
            out[i] = date | ofTime(micros - midnight);
        }
    }

    private static long ofTime(long micros) {
        int second = (int) (micros / 1_000_000);
        int hour = second / 3600;
        int minute = second / 60 % 60;
        int time =
                ((hour / 3) << 14) | ((hour % 3) << 12) | ((minute / 15) << 10) | ((minute % 15) << 6) | (second % 60);
        return ((long) time << 20) | (micros % 1_000_000);
    }

    /** About the days since year 0. A field's unused values count as the end of the field above. */
    static double days(long bits) {
        double seconds = Math.min(60, field(bits, 20, 6) + field(bits, 0, 20) / 0x1p20);
        double minutes = 15 * field(bits, 30, 2) + Math.min(15, field(bits, 26, 4) + seconds / 60);
        double hours = 3 * field(bits, 34, 3) + Math.min(3, field(bits, 32, 2) + minutes / 60);
        double months =
                3 * field(bits, 44, 2) + Math.min(3, field(bits, 42, 2) + (field(bits, 37, 5) + hours / 24) / 32);
        return ((double) (bits >>> 46) * 12 + months) * 32;
    }

    private static double field(long bits, int shift, int width) {
        return (double) ((bits >>> shift) & ((1L << width) - 1));
    }
}
