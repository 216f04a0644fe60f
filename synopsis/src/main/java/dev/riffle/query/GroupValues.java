package dev.riffle.query;

import dev.riffle.estimate.Estimation;
import dev.riffle.estimate.Figure;
import dev.riffle.estimate.Intervals;
import dev.riffle.estimate.Linear;
import dev.riffle.estimate.Question;
import dev.riffle.expression.Arithmetic;
import dev.riffle.expression.Call;
import dev.riffle.expression.Cast;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Input;
import dev.riffle.expression.Range;
import dev.riffle.row.Type;
import dev.riffle.sql.Query;
import dev.riffle.sql.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The slots of one output group, and the figure of any expression over them. */
final class GroupValues {
    private final Intervals intervals;
    private final List<@Nullable Object> keys = new ArrayList<>();
    private final List<Figure> slots = new ArrayList<>();

    GroupValues(
            Query query, List<Integer> groupingSet, Question question, Estimation.Group group, Intervals intervals) {
        this.intervals = intervals;
        for (int key = 0; key < query.keys().size(); key++) {
            keys.add(groupingSet.contains(key) ? group.key().get(groupingSet.indexOf(key)) : null);
        }
        for (Slot slot : query.slots()) {
            slots.add(
                    slot instanceof Slot.Aggregated aggregated
                            ? group.figures().get(question.asked().indexOf(aggregated.aggregate()))
                            : Figure.exact(plain(slot, groupingSet), 0));
        }
    }

    private @Nullable Object plain(Slot slot, List<Integer> groupingSet) {
        if (slot instanceof Slot.Key key) {
            return keys.get(key.key());
        }
        if (slot instanceof Slot.Grouping grouping) {
            return groupingSet.contains(grouping.key()) ? 0L : 1L;
        }
        if (slot instanceof Slot.LowerBound bound) {
            return figure(bound.of()).interval().low();
        }
        if (slot instanceof Slot.UpperBound bound) {
            return figure(bound.of()).interval().high();
        }
        double error = figure(((Slot.RelativeError) slot).of()).toEstimate().relativeError();
        return Double.isFinite(error) ? Double.valueOf(error) : null;
    }

    /** The value of each of the query's keys; NULL for those that the grouping set leaves out. */
    List<@Nullable Object> key() {
        return keys;
    }

    @Nullable
    Object value(Expression expression) {
        return expression.evaluate(slot -> slots.get(slot).value());
    }

    Figure figure(Expression expression) {
        if (expression instanceof Input input) {
            return slots.get(input.index());
        }
        List<Figure> inputs = expression.inputs().stream().map(slots::get).toList();
        long support = inputs.stream().mapToLong(Figure::support).max().orElse(0);
        Object value = value(expression);
        if (inputs.stream().allMatch(Figure::exact)) {
            return Figure.exact(value, support);
        }
        if (expression instanceof Arithmetic arithmetic) {
            return arithmetic(arithmetic, value, support);
        }
        if (expression instanceof Cast || expression instanceof Call) {
            // Over the intervals of its arguments and not of the slots, so that ROUND(a / b) is as tight as a / b.
            List<Figure> arguments =
                    expression.children().stream().map(this::figure).toList();
            List<Expression> standIns = IntStream.range(0, arguments.size())
                    .<Expression>mapToObj(
                            i -> new Input(i, expression.children().get(i).type()))
                    .toList();
            Expression over = expression instanceof Call call
                    ? new Call(call.function(), standIns)
                    : new Cast(standIns.get(0), expression.type());
            Linear error = isWidening(expression) ? arguments.get(0).error() : null;
            return new Figure(value, over.range(i -> arguments.get(i).interval()), false, support, error);
        }
        Range interval = expression.range(slot -> slots.get(slot).interval());
        return new Figure(value, interval, false, support, passedOn(expression, value));
    }

    private static boolean isWidening(Expression expression) {
        return expression instanceof Cast cast
                && cast.operand().type().isNumeric()
                && (cast.type().kind() == Type.Kind.DOUBLE
                        || (cast.type().kind() == Type.Kind.DECIMAL
                                && cast.operand().type().kind() != Type.Kind.DOUBLE
                                && cast.type().scale() >= cast.operand().type().scale()));
    }

    // COALESCE(x, 0) and NULLIF(x, 0) are x, wherever x is certain to be neither NULL nor 0.
    private @Nullable Linear passedOn(Expression expression, @Nullable Object value) {
        Range interval = expression.range(slot -> slots.get(slot).interval());
        return expression.children().stream()
                .filter(child -> child instanceof Input || child instanceof Cast)
                .map(this::figure)
                .filter(child ->
                        Objects.equals(child.value(), value) && child.interval().equals(interval))
                .findFirst()
                .map(Figure::error)
                .orElse(null);
    }

    private Figure arithmetic(Arithmetic node, @Nullable Object value, long support) {
        Figure left = figure(node.left());
        Figure right = figure(node.right());
        Expression over = new Arithmetic(
                node.operator(),
                new Input(0, node.left().type()),
                new Input(1, node.right().type()),
                node.type());
        Range corners = over.range(side -> (side == 0 ? left : right).interval());
        Linear error = gradient(node.operator(), left, right);
        // With one uncertain side the corners are the interval. With two they ignore that both come from the same rows.
        if (error == null
                || !(value instanceof Number number)
                || left.exact()
                || right.exact()
                || corners.low() == null
                || corners.high() == null) {
            return new Figure(value, corners, false, support, error);
        }
        Figure.Limits limits = Figure.Limits.of(corners, corners.hasNulls());
        Figure combined =
                Figure.within(limits, node.type(), number.doubleValue(), intervals.margins(error), support, error);
        return new Figure(value, combined.interval(), false, support, error);
    }

    private static @Nullable Linear gradient(Arithmetic.Operator operator, Figure left, Figure right) {
        Linear first = left.error();
        Linear second = right.error();
        if (first == null
                || second == null
                || !(left.value() instanceof Number x)
                || !(right.value() instanceof Number y)) {
            return null;
        }
        return switch (operator) {
            case ADD -> first.plus(second);
            case SUBTRACT -> first.plus(second.times(-1));
            case MULTIPLY -> first.times(y.doubleValue()).plus(second.times(x.doubleValue()));
            case DIVIDE ->
                y.doubleValue() == 0
                        ? null
                        : first.plus(second.times(-x.doubleValue() / y.doubleValue()))
                                .times(1 / y.doubleValue());
            case MODULO -> null;
        };
    }
}
