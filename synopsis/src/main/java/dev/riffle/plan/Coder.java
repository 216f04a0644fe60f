package dev.riffle.plan;

import dev.riffle.QueryInterruptedException;
import dev.riffle.expression.Expression;
import dev.riffle.row.Columns;
import dev.riffle.row.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the values that an expression takes on rows. An expression of one column is evaluated once for each string or code that it has met lately. Not thread-safe.
 */
public final class Coder {
    private static final int MEMO_BITS = 10;
    private static final int LONGEST_KEPT = 64;

    private final Expression expression;
    private final int column;
    private final Map<@Nullable Object, Integer> ids = new HashMap<>();
    private final List<@Nullable Object> values = new ArrayList<>();

    // These hold an id plus 1, so that 0 is none.

    private int[] byCode = {};
    private long[] codes = {};
    private @Nullable String[] texts = {};
    private int ofNull;

    public Coder(Expression expression) {
        this.expression = expression;
        this.column =
                expression.inputs().size() == 1 ? expression.inputs().iterator().next() : -1;
    }

    @Nullable
    public Object value(int id) {
        return values.get(id);
    }

    /** Writes the id of the row at {@code places[chosen[i]]} to {@code out[i]}, for each i below the count. */
    public void code(Columns rows, int[] places, int[] chosen, int count, int[] out) {
        if (column < 0) {
            for (int i = 0; i < count; i++) {
                out[i] = evaluate(rows, places[chosen[i]]);
            }
            return;
        }
        Columns.Vector input = rows.column(column);
        if (byCode.length == 0) {
            byCode = new int[1 << MEMO_BITS];
            codes = new long[1 << MEMO_BITS];
            texts = new String[1 << MEMO_BITS];
        }
        long[] all = input.codes();
        if (input.dictionary().isEmpty()) {
            for (int i = 0; i < count; i++) {
                int place = places[chosen[i]];
                int slot = slot(all[place]);
                out[i] = (codes[slot] == all[place] && byCode[slot] != 0 && !input.isNull(place)
                                ? byCode[slot]
                                : learn(rows, place))
                        - 1;
            }
            return;
        }
        int[] byText = new int[input.dictionary().size()];
        for (int i = 0; i < count; i++) {
            int place = places[chosen[i]];
            out[i] = input.isNull(place) ? -1 : byText[(int) all[place]] - 1;
            if (out[i] < 0) {
                out[i] = learn(rows, place) - 1;
                byText[(int) all[place]] = input.isNull(place) ? byText[(int) all[place]] : out[i] + 1;
            }
        }
    }

    /** A row's id plus 1, which it remembers. */
    @SuppressWarnings("ReferenceEquality") // Texts that blocks have in common are one object.
    private int learn(Columns rows, int place) {
        Columns.Vector input = rows.column(column);
        if (input.isNull(place)) {
            ofNull = ofNull == 0 ? evaluate(rows, place) + 1 : ofNull;
            return ofNull;
        }
        String text = input.dictionary().isEmpty() ? null : input.text(place);
        if (text != null && text.length() > LONGEST_KEPT) {
            return evaluate(rows, place) + 1;
        }
        long code = text == null ? input.codes()[place] : text.hashCode();
        int slot = slot(code);
        if (text == null || texts[slot] != text) {
            byCode[slot] = evaluate(rows, place) + 1;
            codes[slot] = code;
            texts[slot] = text;
        }
        return byCode[slot];
    }

    private static int slot(long code) {
        return (int) ((code * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - MEMO_BITS));
    }

    int idOf(@Nullable Object value) {
        Integer id = ids.get(value);
        if (id == null) {
            id = values.size();
            ids.put(value, id);
            values.add(value);
        }
        return id;
    }

    private int evaluate(Columns rows, int place) {
        QueryInterruptedException.check();
        return idOf(Values.canonical(expression.evaluate(input -> rows.value(input, place))));
    }
}
