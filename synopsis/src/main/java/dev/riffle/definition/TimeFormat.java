package dev.riffle.definition;

import java.io.Serializable;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;

/** How a source writes a date or a timestamp, where that is not ISO text. */
public sealed interface TimeFormat extends Serializable {
    /** A count of units since 1970-01-01 in UTC. */
    enum Epoch implements TimeFormat {
        EPOCH_DAYS(86_400_000_000_000L),
        EPOCH_SECONDS(1_000_000_000),
        EPOCH_MILLIS(1_000_000),
        EPOCH_MICROS(1_000),
        EPOCH_NANOS(1);

        private final long nanos;

        Epoch(long nanos) {
            this.nanos = nanos;
        }

        /** The length of one unit. */
        public long nanos() {
            return nanos;
        }

        /** So many units in whole microseconds. Throws {@link ArithmeticException} beyond 64 bits. */
        public long micros(long count) {
            return this == EPOCH_NANOS ? Math.floorDiv(count, 1000) : Math.multiplyExact(count, nanos / 1000);
        }
    }

    /** Text in a pattern of {@link DateTimeFormatter}, with English names. */
    record Patterned(String pattern) implements TimeFormat {
        /** Strict, so that 31 February is refused rather than moved. */
        public DateTimeFormatter formatter() {
            return new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern)
                    // Strict parsing of yyyy needs an era.
                    .parseDefaulting(ChronoField.ERA, 1)
                    .toFormatter(Locale.US)
                    .withResolverStyle(ResolverStyle.STRICT);
        }
    }
}
