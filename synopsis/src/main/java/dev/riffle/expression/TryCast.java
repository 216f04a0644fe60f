package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cast that gives NULL where it would fail. */
public record TryCast(Cast cast) implements Expression {
    @Override
    public Type type() {
        return cast.type();
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        return cast.end(cast.operand().evaluate(inputs));
    }

    @Override
    public Range range(Bounds bounds) {
        Range operand = cast.operand().range(bounds);
        Object point = Ranges.point(operand);
        if (!operand.hasValues() || point != null) {
            Object value = operand.hasValues() ? cast.end(point) : null;
            return value == null ? Range.NULL : new Range(value, value, true, operand.hasNulls());
        }
        // Only a cast that keeps order has ends, and it cannot fail between two ends at which it succeeds.
        Range range = cast.spread(operand);
        return range.low() == null || range.high() == null ? Ranges.withNulls(range, true) : range;
    }

    @Override
    public List<Expression> children() {
        return cast.children();
    }
}
