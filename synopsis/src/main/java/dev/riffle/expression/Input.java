package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A column of a row, or a slot of an output group. */
public record Input(int index, Type type) implements Expression {
    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        return inputs.value(index);
    }

    @Override
    public Range range(Bounds bounds) {
        return bounds.range(index);
    }

    @Override
    public List<Expression> children() {
        return List.of();
    }

    @Override
    public Set<Integer> inputs() {
        return Set.of(index);
    }
}
