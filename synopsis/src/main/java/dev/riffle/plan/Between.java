package dev.riffle.plan;

import dev.riffle.expression.Comparison;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Input;
import dev.riffle.expression.Literal;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import java.util.Optional;

/** A comparison of a column with a constant, on codes. */
record Between(int column, long low, long high) implements RowFilter.Step {
    static Optional<Between> of(Expression term) {
        if (!(term instanceof Comparison comparison
                && comparison.left() instanceof Input input
                && comparison.right() instanceof Literal literal
                && literal.value() != null
                && !Codes.isText(input.type()))) {
            return Optional.empty();
        }
        try {
            long code = Codes.encode(input.type(), literal.value());
            return Optional.ofNullable(
                    switch (comparison.operator()) {
                        case EQUAL -> new Between(input.index(), code, code);
                        case LESS -> new Between(input.index(), Long.MIN_VALUE, Math.decrementExact(code));
                        case LESS_OR_EQUAL -> new Between(input.index(), Long.MIN_VALUE, code);
                        case GREATER -> new Between(input.index(), Math.incrementExact(code), Long.MAX_VALUE);
                        case GREATER_OR_EQUAL -> new Between(input.index(), code, Long.MAX_VALUE);
                        case NOT_EQUAL -> null;
                    });
        } catch (ArithmeticException hasNoCode) {
            return Optional.empty();
        }
    }

    @Override
    public int keep(Columns rows, int[] places, int[] chosen, int count) {
        Columns.Vector values = rows.column(column);
        long[] codes = values.codes();
        boolean[] nulls = values.nulls();
        long width = high - low + Long.MIN_VALUE;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int place = places[chosen[i]];
            chosen[kept] = chosen[i];
            // One unsigned comparison tests both ends.
            kept += (nulls == null || !nulls[place]) && codes[place] - low + Long.MIN_VALUE <= width ? 1 : 0;
        }
        return kept;
    }
}
