package dev.riffle.cell;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Codes;
import dev.riffle.row.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cell's group values and the starts of its ranges. */
public final class CellKey implements Comparable<CellKey> {
    private static final String[] NO_TEXTS = {};

    // As in a row: a string's text, "" beside a code, or null for NULL.
    final @Nullable String[] texts;
    // The group codes, then the starts.
    final long[] codes;
    private final int hash;

    CellKey(@Nullable String[] texts, long[] codes) {
        this.texts = texts;
        this.codes = codes;
        long mixed = 0;
        for (String text : texts) {
            mixed = mix(mixed, text);
        }
        for (long code : codes) {
            mixed = mix(mixed, code);
        }
        hash = (int) (mixed ^ (mixed >>> 32));
    }

    /** The key of one row, from a column for each of its parts. */
    static CellKey of(@Nullable String[][] texts, long[][] codes, int row) {
        @Nullable String[] ownTexts = texts.length == 0 ? NO_TEXTS : new String[texts.length];
        long[] ownCodes = new long[codes.length];
        for (int part = 0; part < texts.length; part++) {
            ownTexts[part] = texts[part][row];
        }
        for (int part = 0; part < codes.length; part++) {
            ownCodes[part] = codes[part][row];
        }
        return new CellKey(ownTexts, ownCodes);
    }

    /** The hash code of the key {@link #of} each row. */
    static void hash(@Nullable String[][] texts, long[][] codes, int rows, long[] out) {
        Arrays.fill(out, 0, rows, 0);
        for (String[] column : texts) {
            for (int row = 0; row < rows; row++) {
                out[row] = mix(out[row], column[row]);
            }
        }
        for (long[] column : codes) {
            for (int row = 0; row < rows; row++) {
                out[row] = mix(out[row], column[row]);
            }
        }
        for (int row = 0; row < rows; row++) {
            out[row] ^= out[row] >>> 32;
        }
    }

    private static long mix(long before, @Nullable String text) {
        // The empty text, which stands beside every code, would be hashed anew each time.
        return (before + (text == null || text.isEmpty() ? 0 : text.hashCode())) * 0x9E3779B97F4A7C15L;
    }

    private static long mix(long before, long code) {
        long mixed = (before ^ code ^ (code >>> 32)) * 0x9E3779B97F4A7C15L;
        return mixed ^ (mixed >>> 29);
    }

    @Nullable
    Object value(int group, Type type) {
        return texts[group] == null || type.isString() ? texts[group] : Codes.decode(type, codes[group]);
    }

    public long start(int axis) {
        return codes[texts.length + axis];
    }

    /** The key of the group, over all ranges. */
    public CellKey group() {
        return node(0);
    }

    /** The key of the tree node above this cell that is divided by the first axes only. */
    public CellKey node(int axes) {
        return new CellKey(texts, Arrays.copyOf(codes, texts.length + axes));
    }

    /** The key of the cell that holds this one's rows once there are fewer group columns or wider ranges. */
    CellKey within(int groups, List<Axis> axes) {
        boolean same = groups == texts.length;
        for (int axis = 0; same && axis < axes.size(); axis++) {
            same = axes.get(axis).startAround(start(axis)) == start(axis);
        }
        if (same) {
            return this;
        }
        long[] wider = Arrays.copyOf(codes, groups + axes.size());
        for (int axis = 0; axis < axes.size(); axis++) {
            wider[groups + axis] = axes.get(axis).startAround(start(axis));
        }
        return new CellKey(groups == texts.length ? texts : Arrays.copyOf(texts, groups), wider);
    }

    public void write(ByteWriter out) {
        for (int group = 0; group < texts.length; group++) {
            String text = texts[group];
            out.flag(text != null);
            if (text != null) {
                out.text(text);
                out.signed(codes[group]);
            }
        }
        for (int i = texts.length; i < codes.length; i++) {
            // Starts end in zero bits, which a varint drops once they lead.
            out.signed(Long.reverse(codes[i]));
        }
    }

    public static CellKey read(ByteReader in, int groups, int axes) {
        @Nullable String[] texts = groups == 0 ? NO_TEXTS : new String[groups];
        long[] codes = new long[groups + axes];
        for (int group = 0; group < groups; group++) {
            if (in.flag()) {
                String text = in.text();
                // One object for all, which compares at once.
                texts[group] = text.isEmpty() ? "" : text;
                codes[group] = in.signed();
            }
        }
        for (int i = groups; i < codes.length; i++) {
            codes[i] = Long.reverse(in.signed());
        }
        return new CellKey(texts, codes);
    }

    /** Ranges come before groups, so that the cells of old periods lie together and their pages stay unchanged. */
    @Override
    public int compareTo(CellKey other) {
        int order =
                Arrays.compare(codes, texts.length, codes.length, other.codes, other.texts.length, other.codes.length);
        if (order == 0) {
            order = Arrays.compare(texts, other.texts);
        }
        return order != 0 ? order : Arrays.compare(codes, other.codes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CellKey key && Arrays.equals(codes, key.codes) && Arrays.equals(texts, key.texts);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
