package dev.riffle.expression;

import dev.riffle.row.Type;
import java.time.LocalDateTime;
import java.time.temporal.IsoFields;

/** EXTRACT of a field from a timestamp. */
public record Extraction(Field field, Expression operand) implements Unary {
    /** The fields. DOW counts from Sunday as 0, ISODOW from Monday as 1, and the fractions include the seconds. */
    public enum Field {
        YEAR(0, 0),
        ISOYEAR(0, 0),
        EPOCH(0, 0),
        QUARTER(1, 4),
        MONTH(1, 12),
        WEEK(1, 53),
        DAY(1, 31),
        DOY(1, 366),
        DOW(0, 6),
        ISODOW(1, 7),
        HOUR(0, 23),
        MINUTE(0, 59),
        SECOND(0, 59),
        MILLISECOND(0, 59_999),
        MICROSECOND(0, 59_999_999);

        private final long least;
        private final long greatest;

        Field(long least, long greatest) {
            this.least = least;
            this.greatest = greatest;
        }
    }

    @Override
    public Type type() {
        return field == Field.EPOCH ? Type.DOUBLE : Type.LONG;
    }

    @Override
    public Object apply(Object value) {
        LocalDateTime time = (LocalDateTime) value;
        return switch (field) {
            case EPOCH -> Double.valueOf((double) Times.micros(time) / 1e6);
            case YEAR -> Long.valueOf(time.getYear());
            case ISOYEAR -> Long.valueOf(time.getLong(IsoFields.WEEK_BASED_YEAR));
            case QUARTER -> Long.valueOf((time.getMonthValue() + 2) / 3);
            case MONTH -> Long.valueOf(time.getMonthValue());
            case WEEK -> Long.valueOf(time.getLong(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
            case DAY -> Long.valueOf(time.getDayOfMonth());
            case DOY -> Long.valueOf(time.getDayOfYear());
            case DOW -> Long.valueOf(time.getDayOfWeek().getValue() % 7);
            case ISODOW -> Long.valueOf(time.getDayOfWeek().getValue());
            case HOUR -> Long.valueOf(time.getHour());
            case MINUTE -> Long.valueOf(time.getMinute());
            case SECOND -> Long.valueOf(time.getSecond());
            case MILLISECOND -> Long.valueOf(time.toLocalTime().toNanoOfDay() / 1_000_000 % 60_000);
            case MICROSECOND -> Long.valueOf(time.toLocalTime().toNanoOfDay() / 1000 % 60_000_000);
        };
    }

    @Override
    public Range spread(Range range) {
        boolean rises = field.greatest == 0
                || (range.low() instanceof LocalDateTime low
                        && range.high() instanceof LocalDateTime high
                        && cycle(low).equals(cycle(high)));
        return rises ? ends(range) : new Range(field.least, field.greatest, true, range.hasNulls());
    }

    /** Identifies the stretch of time over which the field never falls. */
    private Object cycle(LocalDateTime time) {
        return switch (field) {
            case YEAR, ISOYEAR, EPOCH -> field;
            case QUARTER, MONTH, DOY -> time.getYear();
            case WEEK -> time.get(IsoFields.WEEK_BASED_YEAR);
            case DAY -> Period.MONTH.start(time);
            case DOW -> Period.WEEK.start(time.plusDays(1));
            case ISODOW -> Period.WEEK.start(time);
            case HOUR -> time.toLocalDate();
            case MINUTE -> Period.HOUR.start(time);
            case SECOND, MILLISECOND, MICROSECOND -> Period.MINUTE.start(time);
        };
    }
}
