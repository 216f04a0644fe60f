package dev.riffle.expression;

import dev.riffle.row.Type;
import java.time.LocalDateTime;

/** The number of the period that a timestamp is in, counted from a fixed one. DATE_DIFF subtracts two of them. */
public record PeriodNumber(Period period, Expression operand) implements Unary {
    @Override
    public Object apply(Object value) {
        LocalDateTime time = (LocalDateTime) value;
        return period.months() > 0
                ? Math.floorDiv(time.getYear() * 12L + time.getMonthValue() - 1, period.months())
                : Math.floorDiv(Times.micros(period.start(time)), period.micros());
    }

    @Override
    public Type type() {
        return Type.LONG;
    }
}
