package dev.riffle.expression;

import dev.riffle.InvalidInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function of one operand that is NULL exactly when the operand is. */
public interface Unary extends Expression {
    Expression operand();

    Object apply(Object value);

    /** The range over an operand that may have several values. The default is right where the function never falls. */
    default Range spread(Range operand) {
        return ends(operand);
    }

    /** The range from the value at the operand's low end to that at its high end. */
    default Range ends(Range operand) {
        return new Range(end(operand.low()), end(operand.high()), true, operand.hasNulls());
    }

    /** The value at one end, or no bound if there is none or the function fails there. */
    default @Nullable Object end(@Nullable Object value) {
        try {
            return value == null ? null : apply(value);
        } catch (InvalidInputException e) {
            return null;
        }
    }

    @Override
    default @Nullable Object evaluate(Inputs inputs) {
        Object value = operand().evaluate(inputs);
        return value == null ? null : apply(value);
    }

    @Override
    default Range range(Bounds bounds) {
        return rangeOver(operand().range(bounds));
    }

    /** The range of the function over a range of its operand. */
    default Range rangeOver(Range operand) {
        if (!operand.hasValues()) {
            return Range.NULL;
        }
        Object point = Ranges.point(operand);
        if (point == null) {
            return spread(operand);
        }
        Object value = end(point);
        return new Range(value, value, true, operand.hasNulls());
    }

    @Override
    default List<Expression> children() {
        return List.of(operand());
    }
}
