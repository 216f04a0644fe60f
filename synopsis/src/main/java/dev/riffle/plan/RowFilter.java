package dev.riffle.plan;

import dev.riffle.QueryInterruptedException;
import dev.riffle.expression.Expression;
import dev.riffle.row.Columns;
import java.util.Arrays;
import java.util.List;

/**
 * Tests a conjunction on a block of rows, term by term. A term sees only the rows that the terms before it let through,
 * so it can rely on them as a guard. Not thread-safe.
 */
public final class RowFilter {
    interface Step {
        /** Keeps those of the chosen that pass at the front, and returns their number. */
        int keep(Columns rows, int[] places, int[] chosen, int count);
    }

    private final List<Step> steps;

    RowFilter(List<Expression> terms) {
        steps = terms.stream()
                .map(term -> Between.of(term).<Step>map(between -> between).orElseGet(() -> new Evaluated(term)))
                .toList();
    }

    /** The indexes into {@code places} of the rows that pass. */
    public int[] passing(Columns rows, int[] places) {
        int[] all = new int[places.length];
        for (int i = 0; i < all.length; i++) {
            all[i] = i;
        }
        return passing(rows, places, all);
    }

    /** The same among some of those indexes, whose array it overwrites. */
    public int[] passing(Columns rows, int[] places, int[] chosen) {
        int count = chosen.length;
        for (int step = 0; step < steps.size() && count > 0; step++) {
            QueryInterruptedException.check();
            count = steps.get(step).keep(rows, places, chosen, count);
        }
        return count == chosen.length ? chosen : Arrays.copyOf(chosen, count);
    }

    private static final class Evaluated implements Step {
        private final Coder coder;
        private final int passes;

        Evaluated(Expression term) {
            coder = new Coder(term);
            passes = coder.idOf(true);
        }

        @Override
        public int keep(Columns rows, int[] places, int[] chosen, int count) {
            int[] ids = new int[count];
            coder.code(rows, places, chosen, count, ids);
            int kept = 0;
            for (int i = 0; i < count; i++) {
                chosen[kept] = chosen[i];
                kept += ids[i] == passes ? 1 : 0;
            }
            return kept;
        }
    }
}
