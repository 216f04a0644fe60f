package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;

/** IS NULL. */
public record IsNull(Expression operand) implements Expression {
    @Override
    public Type type() {
        return Type.BOOLEAN;
    }

    @Override
    public Object evaluate(Inputs inputs) {
        return operand.evaluate(inputs) == null;
    }

    @Override
    public Range range(Bounds bounds) {
        Range range = operand.range(bounds);
        return Truth.of(range.hasNulls(), range.hasValues(), false);
    }

    @Override
    public List<Expression> children() {
        return List.of(operand);
    }
}
