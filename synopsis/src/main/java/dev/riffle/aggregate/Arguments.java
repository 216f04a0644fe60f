package dev.riffle.aggregate;

import dev.riffle.InvalidInputException;
import dev.riffle.QueryInterruptedException;
import dev.riffle.estimate.Argument;
import dev.riffle.expression.Case;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Input;
import dev.riffle.expression.IsNull;
import dev.riffle.expression.Literal;
import dev.riffle.plan.Question;
import dev.riffle.read.Batch;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.Type;
import dev.riffle.row.WideDecimals;
import dev.riffle.sql.Aggregate;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Evaluates an aggregate's argument on the rows that were read. */
final class Arguments {
    private Arguments() {}

    /** Whether {@link #of} gives the same for every aggregate, since no row can make it fail. */
    static boolean isPlain(Expression expression) {
        return expression.equals(Literal.of(1))
                || (expression instanceof Input && expression.type().isNumeric());
    }

    /** A call's argument. A count needs to know only whether a string is there, and so keeps none on the heap. */
    static Expression needed(Question.Call call) {
        Expression argument = call.argument();
        return call.kind() == Aggregate.Kind.COUNT && argument.type().isString()
                ? new Case(List.of(new IsNull(argument)), List.of(argument), new Literal("", argument.type()))
                : argument;
    }

    /**
     * {@code counts} tells the rows that add to the aggregate, and {@code needed} those that it looks at. {@code holder} is told of each object that is kept.
     */
    static Argument of(
            Expression expression,
            Grouping grouping,
            IntPredicate needed,
            IntPredicate counts,
            Consumer<@Nullable Object> holder) {
        if (!isPlain(expression)) {
            return evaluated(expression, grouping.order, needed, counts, holder);
        }
        return expression instanceof Input input
                ? WideDecimals.isWide(input.type()) ? ofWideColumn(input, grouping.order) : ofColumn(input, grouping)
                : new Argument(Type.LONG, null, null, null, null, null);
    }

    private static Argument ofColumn(Input input, Grouping grouping) {
        long[] codes = grouping.codes(input.index());
        double[] numbers = new double[codes.length];
        boolean real = input.type().kind() == Type.Kind.DOUBLE;
        double unit = Codes.unit(input.type());
        for (int row = 0; row < codes.length; row++) {
            numbers[row] = real ? Codes.toDouble(codes[row]) : (double) codes[row] / unit;
        }
        return new Argument(input.type(), numbers, grouping.order.nulls(input.index()), codes, null, null);
    }

    private static Argument ofWideColumn(Input input, RowOrder order) {
        String[] texts = new String[order.size()];
        double[] numbers = new double[texts.length];
        for (int index = 0; index < order.batches.size(); index++) {
            QueryInterruptedException.check();
            Batch batch = order.batches.get(index);
            Columns.Vector column = batch.rows().column(input.index());
            for (int i = 0; i < batch.size(); i++) {
                if (!column.isNull(batch.places()[i])) {
                    int row = order.numbers(index)[i];
                    texts[row] = column.text(batch.places()[i]);
                    numbers[row] = Double.parseDouble(texts[row]);
                }
            }
        }
        return new Argument(input.type(), numbers, order.nulls(input.index()), null, texts, null);
    }

    private static Argument evaluated(
            Expression expression,
            RowOrder order,
            IntPredicate needed,
            IntPredicate counts,
            Consumer<@Nullable Object> holder) {
        @Nullable Object[] values = new Object[order.size()];
        double[] numbers = new double[values.length];
        boolean[] nulls = new boolean[values.length];
        for (int index = 0; index < order.batches.size(); index++) {
            Batch batch = order.batches.get(index);
            for (int i = 0; i < batch.size(); i++) {
                QueryInterruptedException.check();
                int place = batch.places()[i];
                int row = order.numbers(index)[i];
                try {
                    values[row] = needed.test(row)
                            ? expression.evaluate(column -> batch.rows().value(column, place))
                            : null;
                } catch (InvalidInputException e) {
                    // A database would not evaluate the argument for another row, so its failure is not the query's.
                    if (counts.test(row)) {
                        throw e;
                    }
                }
                holder.accept(values[row]);
                nulls[row] = values[row] == null;
                numbers[row] = values[row] instanceof Number number ? number.doubleValue() : 0;
            }
        }
        return new Argument(expression.type(), numbers, nulls, null, null, values);
    }
}
