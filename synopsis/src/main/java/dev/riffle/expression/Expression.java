package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A typed scalar expression. Implementations are immutable, and equal when they are written alike. */
public interface Expression {
    Type type();

    /** The value, of {@link #type}, or null for NULL. Throws {@link dev.riffle.InvalidInputException} on overflow. */
    @Nullable
    Object evaluate(Inputs inputs);

    /** A superset of the values for all inputs within the bounds. Exact answers rest on it, so it never guesses. */
    Range range(Bounds bounds);

    List<Expression> children();

    /** The inputs that this expression reads. */
    default Set<Integer> inputs() {
        Set<Integer> inputs = new TreeSet<>();
        children().forEach(child -> inputs.addAll(child.inputs()));
        return inputs;
    }
}
