package dev.riffle.sql;

import static java.util.Objects.requireNonNull;

import dev.riffle.expression.And;
import dev.riffle.expression.Call;
import dev.riffle.expression.Cast;
import dev.riffle.expression.Coalesce;
import dev.riffle.expression.Comparison;
import dev.riffle.expression.Comparison.Operator;
import dev.riffle.expression.Expression;
import dev.riffle.expression.In;
import dev.riffle.expression.IsNull;
import dev.riffle.expression.Like;
import dev.riffle.expression.LikePattern;
import dev.riffle.expression.Literal;
import dev.riffle.expression.Not;
import dev.riffle.expression.Or;
import dev.riffle.expression.TextFunction;
import dev.riffle.row.Type;
import dev.riffle.row.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds predicates in their simplest form, with a bare column on the left wherever that is exact. */
final class Predicates {
    private static final double LONGS_IN_DOUBLE = 0x1p53;
    private static final double DIGITS_IN_DOUBLE = 1e15;
    private static final Literal UNKNOWN = new Literal(null, Type.BOOLEAN);

    private Predicates() {}

    static Expression connect(boolean conjunction, List<Expression> operands) {
        Literal decisive = conjunction ? Literal.FALSE : Literal.TRUE;
        List<Expression> terms = new ArrayList<>();
        for (Expression operand : operands) {
            Expression term = Coercion.pass(operand, Type.BOOLEAN, conjunction ? "AND" : "OR");
            if (conjunction ? term instanceof And : term instanceof Or) {
                terms.addAll(term.children());
                Limits.checkOperations(terms.size());
            } else if (!(term instanceof Literal literal) || literal.value() == null || literal.equals(decisive)) {
                terms.add(term);
            }
        }
        if (terms.contains(decisive)) {
            return decisive;
        }
        return terms.size() == 1 ? terms.get(0) : Coercion.fold(conjunction ? new And(terms) : new Or(terms));
    }

    static Expression not(Expression operand) {
        Expression term = Coercion.pass(operand, Type.BOOLEAN, "NOT");
        if (term instanceof Comparison comparison) {
            return new Comparison(comparison.operator().negated(), comparison.left(), comparison.right());
        }
        return term instanceof Not not ? not.operand() : Coercion.fold(new Not(term));
    }

    static Expression isNull(Expression operand) {
        return Coercion.fold(new IsNull(Coercion.settle(operand)));
    }

    static Expression notDistinct(Expression left, Expression right) {
        Expression equal = compare(Operator.EQUAL, left, right);
        return Coercion.fold(new Coalesce(List.of(equal, connect(true, List.of(isNull(left), isNull(right))))));
    }

    static Expression compare(Operator operator, Expression left, Expression right) {
        return compare(operator, left, right, Coercion.common(List.of(left, right), "A comparison"));
    }

    static Expression between(List<Expression> operands) {
        Type common = Coercion.common(operands, "BETWEEN");
        return connect(
                true,
                List.of(
                        compare(Operator.GREATER_OR_EQUAL, operands.get(0), operands.get(1), common),
                        compare(Operator.LESS_OR_EQUAL, operands.get(0), operands.get(2), common)));
    }

    private static Expression compare(Operator operator, Expression left, Expression right, Type common) {
        Expression first = Coercion.toKind(left, common);
        Expression second = Coercion.toKind(right, common);
        if (first instanceof Literal && !(second instanceof Literal)) {
            return compare(operator.mirrored(), right, left, common);
        }
        if (!(first instanceof Literal) && second instanceof Literal literal) {
            Object value = literal.value();
            if (value == null) {
                return UNKNOWN;
            }
            Object nearest = nearest(value, left.type());
            if (nearest != null) {
                Object widened = value instanceof BigDecimal && nearest instanceof BigDecimal
                        ? nearest
                        : Cast.convert(nearest, value instanceof BigDecimal ? Type.decimal(38, 0) : common);
                int order = Values.compare(requireNonNull(widened), value);
                return narrowed(operator, left, new Literal(nearest, left.type()), order);
            }
        }
        return Coercion.fold(new Comparison(operator, first, second));
    }

    /** A value of the narrower type with no other between it and the given one, or null if that is not certain. */
    private static @Nullable Object nearest(Object value, Type type) {
        if (value instanceof Double number && !type.equals(Type.DOUBLE)) {
            // Beyond these sizes several longs or decimals are equal to one double.
            double limit = type.equals(Type.LONG) ? LONGS_IN_DOUBLE : DIGITS_IN_DOUBLE / Math.pow(10, type.scale());
            return Math.abs(number) < limit ? Cast.convert(value, type) : null;
        }
        return Cast.convert(value, type);
    }

    /** The comparison with the nearest literal, which is below the written one if the order is negative. */
    private static Expression narrowed(Operator operator, Expression left, Literal nearest, int order) {
        if (order == 0) {
            return new Comparison(operator, left, nearest);
        }
        return switch (operator) {
            case EQUAL -> new In(left, List.of());
            case NOT_EQUAL -> new Not(new In(left, List.of()));
            case LESS, LESS_OR_EQUAL ->
                new Comparison(order < 0 ? Operator.LESS_OR_EQUAL : Operator.LESS, left, nearest);
            case GREATER, GREATER_OR_EQUAL ->
                new Comparison(order < 0 ? Operator.GREATER : Operator.GREATER_OR_EQUAL, left, nearest);
        };
    }

    /** The first operand IN the others. */
    static Expression in(List<Expression> operands) {
        Type common = Coercion.common(operands, "IN");
        Expression operand = operands.get(0);
        List<Object> members = new ArrayList<>();
        Set<Expression> others = new LinkedHashSet<>();
        for (Expression candidate : operands.subList(1, operands.size())) {
            Expression equal = compare(Operator.EQUAL, operand, candidate, common);
            if (operands.size() > 2
                    && equal instanceof Comparison comparison
                    && comparison.left().equals(operand)
                    && comparison.right() instanceof Literal member) {
                members.add(requireNonNull(member.value()));
            } else {
                others.add(equal);
            }
        }
        List<Expression> terms = new ArrayList<>(others);
        if (!members.isEmpty()) {
            terms.add(0, new In(operand, members));
        }
        return connect(false, terms);
    }

    /** The operand, the pattern and the escape character. */
    static Expression like(TextFunction function, List<Expression> operands) {
        Expression call = Functions.call(function.name(), function, operands);
        List<Expression> arguments = call.children();
        if (call instanceof Call
                && arguments.get(1) instanceof Literal pattern
                && pattern.value() instanceof String text
                && arguments.get(2) instanceof Literal escape
                && escape.value() instanceof String character) {
            return new Like(arguments.get(0), LikePattern.compile(text, character, function == TextFunction.ILIKE));
        }
        return call;
    }
}
