package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** GREATEST or LEAST of its children, all of one type. It passes over NULLs. */
public record Extreme(boolean greatest, List<Expression> children) implements Expression {
    public Extreme {
        children = List.copyOf(children);
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        Object best = null;
        for (int i = 0; i < children.size(); i++) {
            best = better(best, children.get(i).evaluate(inputs));
        }
        return best;
    }

    private @Nullable Object better(@Nullable Object first, @Nullable Object second) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        return greatest ? Ranges.greatest(first, second) : Ranges.least(first, second);
    }

    @Override
    public Range range(Bounds bounds) {
        Range all = Range.NULL;
        boolean allCanBeNull = true;
        // A child that is never NULL always takes part, so the result is at least as extreme as it.
        Object assured = null;
        for (int i = 0; i < children.size(); i++) {
            Range range = children.get(i).range(bounds);
            all = Ranges.union(all, range);
            if (range.hasValues() && !range.hasNulls()) {
                allCanBeNull = false;
                assured = better(assured, greatest ? range.low() : range.high());
            }
        }
        if (allCanBeNull) {
            return all;
        }
        return greatest ? new Range(assured, all.high(), true, false) : new Range(all.low(), assured, true, false);
    }

    @Override
    public Type type() {
        return children.get(0).type();
    }
}
