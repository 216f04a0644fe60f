package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A constant, or a NULL of some type. */
public record Literal(@Nullable Object value, Type type) implements Expression {
    public static final Literal TRUE = new Literal(true, Type.BOOLEAN);
    public static final Literal FALSE = new Literal(false, Type.BOOLEAN);

    public static Literal of(long value) {
        return new Literal(value, Type.LONG);
    }

    public static Literal of(String value) {
        return new Literal(value, Type.STRING);
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        return value;
    }

    @Override
    public Range range(Bounds bounds) {
        return Range.of(value);
    }

    @Override
    public List<Expression> children() {
        return List.of();
    }
}
