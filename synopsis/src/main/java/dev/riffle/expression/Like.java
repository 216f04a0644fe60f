package dev.riffle.expression;

import dev.riffle.row.Type;

/** LIKE with a constant pattern. */
public record Like(Expression operand, LikePattern pattern) implements Unary {
    @Override
    public Type type() {
        return Type.BOOLEAN;
    }

    @Override
    public Object apply(Object value) {
        return pattern.matches((String) value);
    }

    @Override
    public Range spread(Range range) {
        // The strings that start with a prefix are one stretch of the order, and it begins at the prefix.
        String prefix = pattern.prefix();
        boolean lowInside = range.low() instanceof String low ? low.startsWith(prefix) : prefix.isEmpty();
        boolean highInside = range.high() instanceof String high ? high.startsWith(prefix) : prefix.isEmpty();
        boolean outside = Ranges.below(range.high(), prefix) || (!lowInside && Ranges.below(prefix, range.low()));
        return Truth.of(!outside, !(lowInside && highInside && pattern.isPrefixOnly()), range.hasNulls());
    }
}
