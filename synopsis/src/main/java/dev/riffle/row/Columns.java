package dev.riffle.row;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Immutable rows, column by column. A text is held as its place in its column's dictionary. */
public final class Columns {
    private static final int SHORT_TEXT = 64;

    private final Schema schema;
    private final int size;
    final long[] drawBits;
    private final Vector[] columns;

    /**
     * One column. The arrays are shared and must not be changed, and they may be longer than the rows.
     *
     * @param nulls null only if no value is NULL; the code beside a NULL is 0
     * @param dictionary empty unless the column {@linkplain Codes#isText holds texts}; it may have one twice, or one that no row has
     */
    @SuppressWarnings("ArrayRecordComponent") // Columns are never compared.
    public record Vector(long[] codes, boolean @Nullable [] nulls, List<String> dictionary) {
        public boolean isNull(int place) {
            return nulls != null && nulls[place];
        }

        /** Of a text that is not NULL. */
        public String text(int place) {
            return dictionary.get((int) codes[place]);
        }
    }

    public Columns(Schema schema, int size, long[] drawBits, Vector[] columns) {
        this.schema = schema;
        this.size = size;
        this.drawBits = drawBits;
        this.columns = columns;
    }

    public Schema schema() {
        return schema;
    }

    public int size() {
        return size;
    }

    public long drawBits(int place) {
        return drawBits[place];
    }

    public Vector column(int column) {
        return columns[column];
    }

    public double draw(int place) {
        return Draws.toUnit(drawBits[place]);
    }

    public @Nullable Object value(int column, int place) {
        Vector values = columns[column];
        if (values.isNull(place)) {
            return null;
        }
        Type type = schema.type(column);
        return Codes.isText(type) ? Codes.decode(type, values.text(place)) : Codes.decode(type, values.codes[place]);
    }

    public Row row(int place) {
        Row.Builder row = new Row.Builder(schema);
        for (int column = 0; column < columns.length; column++) {
            Vector values = columns[column];
            if (values.isNull(place)) {
                continue;
            }
            if (values.dictionary.isEmpty()) {
                row.code(column, values.codes[place]);
            } else {
                row.text(column, values.text(place));
            }
        }
        return row.build(drawBits[place]);
    }

    /** The rows that are not at these places. */
    public Columns without(BitSet dropped) {
        return dropped.isEmpty()
                ? this
                : pick(IntStream.range(0, size)
                        .filter(place -> !dropped.get(place))
                        .toArray());
    }

    /** The rows at these places. They share the dictionaries. */
    public Columns pick(int[] places) {
        return pick(places, column -> true);
    }

    /** The same with only some columns. The others must not be read. */
    public Columns pick(int[] places, IntPredicate wanted) {
        Vector[] picked = new Vector[columns.length];
        for (int column = 0; column < picked.length; column++) {
            if (!wanted.test(column)) {
                continue;
            }
            Vector values = columns[column];
            boolean[] nulls = values.nulls == null ? null : new boolean[places.length];
            for (int place = 0; nulls != null && place < places.length; place++) {
                nulls[place] = values.isNull(places[place]);
            }
            picked[column] = new Vector(pick(values.codes, places), nulls, values.dictionary);
        }
        return new Columns(schema, places.length, pick(drawBits, places), picked);
    }

    /** The same rows with equal dictionaries that lie elsewhere. */
    public Columns withDictionaries(IntFunction<List<String>> ofColumn) {
        Vector[] others = new Vector[columns.length];
        Arrays.setAll(
                others, column -> new Vector(columns[column].codes, columns[column].nulls, ofColumn.apply(column)));
        return new Columns(schema, size, drawBits, others);
    }

    /** About what it takes on the heap. */
    public long bytes() {
        long bytes = 8L * size() * (columns.length + 1);
        for (Vector values : columns) {
            for (String text : values.dictionary) {
                bytes += 48 + (text.length() > SHORT_TEXT && isLatin1(text) ? 1L : 2L) * text.length();
            }
        }
        return bytes;
    }

    /** Java holds such a string in one byte for each character. */
    private static boolean isLatin1(String text) {
        int bits = 0;
        for (int at = 0; at < text.length(); at++) {
            bits |= text.charAt(at);
        }
        return bits <= 0xFF;
    }

    private static long[] pick(long[] all, int[] places) {
        long[] picked = new long[places.length];
        for (int i = 0; i < places.length; i++) {
            picked[i] = all[places[i]];
        }
        return picked;
    }
}
