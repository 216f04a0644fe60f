package dev.riffle.expression;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call of a function, with children of the types of its parameters. */
public record Call(ScalarFunction function, List<Expression> children) implements Expression {
    public Call {
        children = List.copyOf(children);
    }

    @Override
    public Type type() {
        return function.result();
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        Object[] arguments = new Object[children.size()];
        for (int i = 0; i < arguments.length; i++) {
            Object value = children.get(i).evaluate(inputs);
            if (value == null) {
                return null;
            }
            arguments[i] = value;
        }
        return function.apply(arguments);
    }

    @Override
    public Range range(Bounds bounds) {
        Range[] ranges = new Range[children.size()];
        boolean nulls = false;
        for (int i = 0; i < ranges.length; i++) {
            ranges[i] = children.get(i).range(bounds);
            if (!ranges[i].hasValues()) {
                return Range.NULL;
            }
            nulls |= ranges[i].hasNulls();
        }
        boolean constant = true;
        for (int i = 0; i < ranges.length; i++) {
            if (Ranges.point(ranges[i]) == null) {
                if (!function.risesWith(i, ranges)) {
                    return Ranges.withNulls(function.limits(), nulls);
                }
                constant = false;
            }
        }
        Object low = corner(ranges, false);
        return new Range(low, constant && low != null ? low : corner(ranges, true), true, nulls);
    }

    private @Nullable Object corner(Range[] ranges, boolean high) {
        Object limit = high ? function.limits().high() : function.limits().low();
        Object[] arguments = new Object[ranges.length];
        for (int i = 0; i < ranges.length; i++) {
            Object end = high ? ranges[i].high() : ranges[i].low();
            if (end == null) {
                return limit;
            }
            arguments[i] = end;
        }
        try {
            return function.apply(arguments);
        } catch (InvalidInputException e) {
            return limit;
        }
    }
}
