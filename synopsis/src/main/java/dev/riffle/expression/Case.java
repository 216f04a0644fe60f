package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A searched CASE. Only the chosen result is evaluated, and all results have one type. */
public record Case(List<Expression> conditions, List<Expression> results, Expression otherwise) implements Expression {
    public Case {
        conditions = List.copyOf(conditions);
        results = List.copyOf(results);
    }

    @Override
    public Type type() {
        return otherwise.type();
    }

    @Override
    public @Nullable Object evaluate(Inputs inputs) {
        for (int i = 0; i < conditions.size(); i++) {
            if (Boolean.TRUE.equals(conditions.get(i).evaluate(inputs))) {
                return results.get(i).evaluate(inputs);
            }
        }
        return otherwise.evaluate(inputs);
    }

    @Override
    public Range range(Bounds bounds) {
        Range reachable = null;
        for (int i = 0; i < conditions.size(); i++) {
            Range condition = conditions.get(i).range(bounds);
            if (!condition.neverTrue()) {
                reachable = Ranges.union(reachable, results.get(i).range(bounds));
                if (condition.alwaysTrue()) {
                    return reachable;
                }
            }
        }
        return Ranges.union(reachable, otherwise.range(bounds));
    }

    @Override
    public List<Expression> children() {
        List<Expression> children = new ArrayList<>(conditions);
        children.addAll(results);
        children.add(otherwise);
        return children;
    }
}
