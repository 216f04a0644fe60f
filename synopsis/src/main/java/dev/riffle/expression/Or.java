package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A disjunction. It stops at the first true term. */
public record Or(List<Expression> terms) implements Expression {
    public Or {
        terms = List.copyOf(terms);
    }

    @Override
    public List<Expression> children() {
        return terms;
    }

    @Override
    public Type type() {
        return Type.BOOLEAN;
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        return Truth.connect(terms, true, inputs);
    }

    @Override
    public Range range(Bounds bounds) {
        return Truth.connectRanges(terms, true, bounds);
    }
}
