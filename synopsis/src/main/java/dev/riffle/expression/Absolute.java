package dev.riffle.expression;

import dev.riffle.row.Type;
import java.math.BigDecimal;

/** ABS. */
public record Absolute(Expression operand, Type type) implements Unary {
    @Override
    public Object apply(Object value) {
        if (value instanceof Long number) {
            if (number == Long.MIN_VALUE) {
                throw Numbers.overflow("abs(" + number + ")", type);
            }
            return Math.abs(number);
        }
        return value instanceof Double number ? (Object) Math.abs(number) : ((BigDecimal) value).abs();
    }

    @Override
    public Range spread(Range range) {
        Object zero = Numbers.zero(type);
        if (Ranges.atMost(zero, range.low())) {
            return range;
        }
        Object atLow = end(range.low());
        Object atHigh = end(range.high());
        return Ranges.atMost(range.high(), zero)
                ? new Range(atHigh, atLow, true, range.hasNulls())
                : new Range(zero, Ranges.greatest(atLow, atHigh), true, range.hasNulls());
    }
}
