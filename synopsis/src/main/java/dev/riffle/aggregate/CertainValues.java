package dev.riffle.aggregate;

import static java.util.Objects.requireNonNull;

import dev.riffle.cell.Moments;
import dev.riffle.cell.Sum;
import dev.riffle.estimate.Argument;
import dev.riffle.estimate.Unseen;
import dev.riffle.expression.Range;
import dev.riffle.plan.Question;
import dev.riffle.plan.Slice;
import dev.riffle.row.Codes;
import dev.riffle.row.Type;
import java.math.BigDecimal;

/** Exact totals of the values that are certain to be in an aggregate: those of settled cells, or of rows that were read. */
final class CertainValues {
    private final Type type;
    private final Sum codes;
    // Values that need not fit a code: decimals of expressions, and constants times their count.
    private BigDecimal wide = BigDecimal.ZERO;
    private long count;
    private Moments moments = Moments.EMPTY;
    private Range range = Range.NULL;

    CertainValues(Type type) {
        this.type = type;
        this.codes = new Sum(type);
    }

    void add(Object value, long times) {
        count += times;
        range = Unseen.hull(range, Range.of(value));
        if (value instanceof Number number) {
            moments = moments.plus(Moments.of(number.doubleValue(), (double) times));
            if (value instanceof Double real) {
                codes.add(Codes.ofDouble(real * (double) times));
            } else if (value instanceof Long whole && times == 1) {
                codes.add(whole);
            } else {
                BigDecimal decimal = value instanceof BigDecimal given ? given : BigDecimal.valueOf(number.longValue());
                wide = wide.add(decimal.multiply(BigDecimal.valueOf(times)));
            }
        }
    }

    /** Adds sample rows. Without {@code spread}, the range and the moments may leave them out. */
    void add(Argument argument, int[] rows, boolean spread) {
        long[] all = argument.codes;
        if (argument.numbers == null && rows.length > 0) {
            add(1L, rows.length);
        } else if (argument.texts != null && !spread) {
            count += rows.length;
            for (int row : rows) {
                codes.add(argument.texts[row]);
            }
        } else if (all == null) {
            for (int row : rows) {
                add(argument.value(row), 1);
            }
        } else {
            count += rows.length;
            codes.add(all, rows);
            if (spread && rows.length > 0) {
                addSpread(argument, all, rows);
            }
        }
    }

    private void addSpread(Argument argument, long[] all, int[] rows) {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int row : rows) {
            least = Math.min(least, all[row]);
            greatest = Math.max(greatest, all[row]);
            moments = moments.plus(Moments.of(argument.number(row), 1));
        }
        range = Unseen.hull(range, new Range(Codes.decode(type, least), Codes.decode(type, greatest), true, false));
    }

    /** Adds a cell that {@link Slice#knows} the aggregate. The range and the moments may leave out that of a total. */
    void add(Slice slice, Question.Call call) {
        if (call.isTotal() && slice.isMeasure(call)) {
            count += slice.values(call);
            codes.add(slice.cell.stats().sum(slice.slot(call)));
            return;
        }
        Range values = call.argument().range(slice);
        if (values.isConstant()) {
            add(requireNonNull(values.low()), slice.cell.rows());
            return;
        }
        count += slice.values(call);
        range = Unseen.hull(range, values);
        if (slice.isMeasure(call)) {
            codes.add(slice.cell.stats().sum(slice.slot(call)));
            moments = moments.plus(slice.cell.stats().moments(slice.slot(call)));
        }
    }

    CertainValues copy() {
        CertainValues copy = new CertainValues(type);
        copy.codes.add(codes);
        copy.wide = wide;
        copy.count = count;
        copy.moments = moments;
        copy.range = range;
        return copy;
    }

    long count() {
        return count;
    }

    double sum() {
        return type.kind() == Type.Kind.DOUBLE || wide.signum() == 0
                ? codes.doubleValue()
                : decimalSum().doubleValue();
    }

    /** The sum of longs or decimals. */
    BigDecimal decimalSum() {
        return codes.decimalValue().add(wide);
    }

    Moments moments() {
        return moments;
    }

    Range range() {
        return range;
    }
}
