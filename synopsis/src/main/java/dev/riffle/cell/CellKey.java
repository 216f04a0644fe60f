package dev.riffle.cell;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Codes;
import dev.riffle.row.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A cell's group values and the starts of its ranges. Only a {@link Locator} changes one, which is its own. */
public final class CellKey implements Comparable<CellKey> {
    // As in a row: a string's text, "" beside a code, or null for NULL.
    final @Nullable String[] texts;
    // The group codes, then the starts.
    final long[] codes;
    private int hash;

    CellKey(@Nullable String[] texts, long[] codes) {
        this.texts = texts;
        this.codes = codes;
        rehash();
    }

    void rehash() {
        long mixed = 0;
        for (String text : texts) {
            mixed = (mixed + Objects.hashCode(text)) * 0x9E3779B97F4A7C15L;
        }
        for (long code : codes) {
            mixed = (mixed ^ code ^ (code >>> 32)) * 0x9E3779B97F4A7C15L;
            mixed ^= mixed >>> 29;
        }
        hash = (int) (mixed ^ (mixed >>> 32));
    }

    public @Nullable Object value(int group, Type type) {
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

    CellKey copy() {
        return new CellKey(texts.length == 0 ? texts : texts.clone(), codes.clone());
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
        @Nullable String[] texts = new String[groups];
        long[] codes = new long[groups + axes];
        for (int group = 0; group < groups; group++) {
            if (in.flag()) {
                texts[group] = in.text();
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
