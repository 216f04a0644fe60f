package dev.riffle.expression;

import dev.riffle.row.Type;

/** A negation. */
public record Not(Expression operand) implements Unary {
    @Override
    public Type type() {
        return Type.BOOLEAN;
    }

    @Override
    public Object apply(Object value) {
        return !(Boolean) value;
    }

    @Override
    public Range spread(Range range) {
        return Truth.of(Truth.canBe(false, range), Truth.canBe(true, range), range.hasNulls());
    }
}
