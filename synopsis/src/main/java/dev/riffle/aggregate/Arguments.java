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
import dev.riffle.read.Reading;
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

    /** {@code counts} tells the rows that add to the aggregate, and {@code needed} those that it looks at. {@code holder} is told of each object that is kept. */
    static Argument of(
            Expression expression,
            Reading reading,
            IntPredicate needed,
            IntPredicate counts,
            Consumer<@Nullable Object> holder) {
        if (!isPlain(expression)) {
            return evaluated(expression, reading, needed, counts, holder);
        }
        return expression instanceof Input input
                ? WideDecimals.isWide(input.type()) ? ofWideColumn(input, reading) : ofColumn(input, reading)
                : new Argument(Type.LONG, null, null, null, null, null);
    }

    static long[] codes(int column, Reading reading) {
        long[] codes = new long[reading.size()];
        int row = 0;
        for (Batch batch : reading.batches()) {
            long[] all = batch.rows().column(column).codes();
            for (int place : batch.places()) {
                codes[row++] = all[place];
            }
        }
        return codes;
    }

    private static Argument ofColumn(Input input, Reading reading) {
        long[] codes = codes(input.index(), reading);
        boolean[] nulls = null;
        int first = 0;
        for (Batch batch : reading.batches()) {
            QueryInterruptedException.check();
            Columns.Vector column = batch.rows().column(input.index());
            int[] places = batch.places();

            if (column.nulls() != null) {
                nulls = nulls == null ? new boolean[codes.length] : nulls;
                for (int i = 0; i < places.length; i++) {
                    nulls[first + i] = column.isNull(places[i]);
                }
            }
            first += places.length;
        }
        double[] numbers = new double[codes.length];
        boolean real = input.type().kind() == Type.Kind.DOUBLE;
        double unit = Codes.unit(input.type());
        for (int row = 0; row < codes.length; row++) {
            numbers[row] = real ? Codes.toDouble(codes[row]) : (double) codes[row] / unit;
        }
        return new Argument(input.type(), numbers, nulls, codes, null, null);
    }

    private static Argument ofWideColumn(Input input, Reading reading) {
        String[] texts = new String[reading.size()];
        double[] numbers = new double[texts.length];
        boolean[] nulls = null;
        int row = 0;
        for (Batch batch : reading.batches()) {
            QueryInterruptedException.check();
            Columns.Vector column = batch.rows().column(input.index());
            for (int place : batch.places()) {
                if (column.isNull(place)) {
                    nulls = nulls == null ? new boolean[texts.length] : nulls;
                    nulls[row] = true;
                } else {
                    texts[row] = column.text(place);
                    numbers[row] = Double.parseDouble(texts[row]);
                }
                row++;
            }
        }
        return new Argument(input.type(), numbers, nulls, null, texts, null);
    }

    private static Argument evaluated(
            Expression expression,
            Reading reading,
            IntPredicate needed,
            IntPredicate counts,
            Consumer<@Nullable Object> holder) {
        @Nullable Object[] values = new Object[reading.size()];
        double[] numbers = new double[values.length];
        boolean[] nulls = new boolean[values.length];
        int row = 0;
        for (Batch batch : reading.batches()) {
            for (int place : batch.places()) {
                QueryInterruptedException.check();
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
                row++;
            }
        }
        return new Argument(expression.type(), numbers, nulls, null, null, values);
    }
}
