package dev.riffle.expression;

import dev.riffle.row.Type;
import java.time.LocalDateTime;

/** DATE_TRUNC of a timestamp. */
public record Truncation(Period period, Expression operand) implements Unary {
    @Override
    public Type type() {
        return Type.TIMESTAMP;
    }

    @Override
    public Object apply(Object value) {
        return period.start((LocalDateTime) value);
    }
}
