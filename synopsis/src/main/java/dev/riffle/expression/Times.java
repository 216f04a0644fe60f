package dev.riffle.expression;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Codes;
import dev.riffle.row.Type;
import java.time.LocalDateTime;

/** Converts timestamps to microseconds and back, within the years that both forms can hold. */
final class Times {
    private static final int MAX_YEAR = 99_999;

    private Times() {}

    static long micros(LocalDateTime time) {
        try {
            return Codes.encode(Type.TIMESTAMP, time);
        } catch (ArithmeticException e) {
            throw outOfRange(Texts.format(time));
        }
    }

    static LocalDateTime ofMicros(long micros) {
        return (LocalDateTime) Codes.decode(Type.TIMESTAMP, micros);
    }

    static boolean inRange(long year) {
        return year >= 1 && year <= MAX_YEAR;
    }

    static InvalidInputException outOfRange(String computation) {
        return new InvalidInputException("Overflow: " + computation + " is not a date in the years 1 to " + MAX_YEAR);
    }
}
