package dev.riffle.expression;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Type;
import java.time.LocalDateTime;
import java.util.Locale;

/** STRFTIME of a timestamp, with English names. */
public record Formatting(Expression operand, String format) implements Unary {
    private static final String SPECIFIERS = "YymbBdjaAHMS%";

    /** Checks the format, and truncates the operand to the finest period that it shows, which tightens the range. */
    public static Formatting of(Expression timestamp, String format) {
        Period finest = Period.YEAR;
        for (int i = format.indexOf('%'); i >= 0; i = format.indexOf('%', i + 2)) {
            if (i + 1 == format.length() || SPECIFIERS.indexOf(format.charAt(i + 1)) < 0) {
                throw new InvalidInputException(
                        "The format " + Texts.quote(format) + " is not supported: after % comes one of " + SPECIFIERS);
            }
            Period period = switch (format.charAt(i + 1)) {
                case 'm', 'b', 'B' -> Period.MONTH;
                case 'd', 'j', 'a', 'A' -> Period.DAY;
                case 'H' -> Period.HOUR;
                case 'M' -> Period.MINUTE;
                case 'S' -> Period.SECOND;
                default -> Period.YEAR;
            };
            finest = period.compareTo(finest) > 0 ? period : finest;
        }
        return new Formatting(new Truncation(finest, timestamp), format);
    }

    @Override
    public Type type() {
        return Type.STRING;
    }

    @Override
    public Object apply(Object value) {
        StringBuilder text = new StringBuilder();
        int start = 0;
        for (int i = format.indexOf('%'); i >= 0; i = format.indexOf('%', start)) {
            text.append(format, start, i).append(field((LocalDateTime) value, format.charAt(i + 1)));
            start = i + 2;
        }
        return text.append(format, start, format.length()).toString();
    }

    private static String field(LocalDateTime time, char specifier) {
        return switch (specifier) {
            case 'Y' -> Texts.pad(time.getYear(), 4);
            case 'y' -> Texts.pad(Math.abs(time.getYear()) % 100, 2);
            case 'm' -> Texts.pad(time.getMonthValue(), 2);
            case 'b' -> name(time.getMonth()).substring(0, 3);
            case 'B' -> name(time.getMonth());
            case 'd' -> Texts.pad(time.getDayOfMonth(), 2);
            case 'j' -> Texts.pad(time.getDayOfYear(), 3);
            case 'a' -> name(time.getDayOfWeek()).substring(0, 3);
            case 'A' -> name(time.getDayOfWeek());
            case 'H' -> Texts.pad(time.getHour(), 2);
            case 'M' -> Texts.pad(time.getMinute(), 2);
            case 'S' -> Texts.pad(time.getSecond(), 2);
            default -> "%";
        };
    }

    private static String name(Enum<?> constant) {
        return constant.name().charAt(0) + constant.name().substring(1).toLowerCase(Locale.ROOT);
    }

    @Override
    public Range spread(Range range) {
        return Ranges.unbounded(range.hasNulls());
    }
}
