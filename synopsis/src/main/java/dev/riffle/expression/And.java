package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A conjunction. It stops at the first false term, so an earlier term can guard a later one. */
public record And(List<Expression> terms) implements Expression {
    public And {
        terms = List.copyOf(terms);
    }

    @Override
    public Type type() {
        return Type.BOOLEAN;
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        return Truth.connect(terms, false, inputs);
    }

    @Override
    public Range range(Bounds bounds) {
        return Truth.connectRanges(terms, false, bounds);
    }

    @Override
    public List<Expression> children() {
        return terms;
    }
}
