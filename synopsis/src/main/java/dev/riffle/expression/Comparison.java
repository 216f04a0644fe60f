package dev.riffle.expression;

import dev.riffle.row.Type;
import dev.riffle.row.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A comparison of two values of one kind of type. */
public record Comparison(Operator operator, Expression left, Expression right) implements Expression {
    /** The six comparisons. */
    public enum Operator {
        EQUAL,
        NOT_EQUAL,
        LESS,
        LESS_OR_EQUAL,
        GREATER,
        GREATER_OR_EQUAL;

        /** Whether it holds for two values that {@link Values#compare} puts in this order. */
        boolean holds(int order) {
            return switch (this) {
                case EQUAL -> order == 0;
                case NOT_EQUAL -> order != 0;
                case LESS -> order < 0;
                case LESS_OR_EQUAL -> order <= 0;
                case GREATER -> order > 0;
                case GREATER_OR_EQUAL -> order >= 0;
            };
        }

        /** The operator that says the same with the sides exchanged. */
        public Operator mirrored() {
            return switch (this) {
                case EQUAL, NOT_EQUAL -> this;
                case LESS -> GREATER;
                case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
                case GREATER -> LESS;
                case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
            };
        }

        public Operator negated() {
            return switch (this) {
                case EQUAL -> NOT_EQUAL;
                case NOT_EQUAL -> EQUAL;
                case LESS -> GREATER_OR_EQUAL;
                case LESS_OR_EQUAL -> GREATER;
                case GREATER -> LESS_OR_EQUAL;
                case GREATER_OR_EQUAL -> LESS;
            };
        }
    }

    @Override
    public Type type() {
        return Type.BOOLEAN;
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        Object first = left.evaluate(inputs);
        if (first == null) {
            return null;
        }
        Object second = right.evaluate(inputs);
        return second == null ? null : operator.holds(Values.compare(first, second));
    }

    @Override
    public Range range(Bounds bounds) {
        Range first = left.range(bounds);
        Range second = right.range(bounds);
        if (!first.hasValues() || !second.hasValues()) {
            return Range.NULL;
        }
        Object firstLow = first.low();
        Object firstHigh = first.high();
        Object secondLow = second.low();
        Object secondHigh = second.high();
        int least = firstLow == null || secondHigh == null ? -1 : Values.compare(firstLow, secondHigh);
        int greatest = firstHigh == null || secondLow == null ? 1 : Values.compare(firstHigh, secondLow);
        boolean canBeTrue = false;
        boolean canBeFalse = false;
        for (int order = Integer.signum(least); order <= Integer.signum(greatest); order++) {
            boolean holds = operator.holds(order);
            canBeTrue |= holds;
            canBeFalse |= !holds;
        }
        return Truth.of(canBeTrue, canBeFalse, first.hasNulls() || second.hasNulls());
    }

    @Override
    public List<Expression> children() {
        return List.of(left, right);
    }
}
