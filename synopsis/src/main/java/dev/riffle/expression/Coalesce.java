package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first of its children, all of one type, that is not NULL. */
public record Coalesce(List<Expression> children) implements Expression {
    public Coalesce {
        children = List.copyOf(children);
    }

    @Override
    public Type type() {
        return children.get(0).type();
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        Object value = null;
        for (int i = 0; value == null && i < children.size(); i++) {
            value = children.get(i).evaluate(inputs);
        }
        return value;
    }

    @Override
    public Range range(Bounds bounds) {
        Range reachable = Range.NULL;
        for (int i = 0; i < children.size(); i++) {
            Range range = children.get(i).range(bounds);
            reachable = Ranges.union(reachable, range);
            if (range.hasValues() && !range.hasNulls()) {
                return Ranges.withNulls(reachable, false);
            }
        }
        return reachable;
    }
}
