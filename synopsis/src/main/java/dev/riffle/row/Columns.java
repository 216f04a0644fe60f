package dev.riffle.row;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Immutable rows, column by column. A string is held as its place in its column's dictionary. */
public final class Columns {
    private final Schema schema;
    private final long[] drawBits;
    private final Vector[] columns;

    /**
     * One column. The arrays are shared, and must not be changed.
     *
     * @param nulls null if no value is NULL; the code beside a NULL is 0
     * @param dictionary empty unless the column holds strings
     */
    @SuppressWarnings("ArrayRecordComponent") // Columns are never compared.
    public record Vector(long[] codes, boolean @Nullable [] nulls, List<String> dictionary) {
        public boolean isNull(int place) {
            return nulls != null && nulls[place];
        }
    }

    public Columns(Schema schema, long[] drawBits, List<Vector> columns) {
        this.schema = schema;
        this.drawBits = drawBits;
        this.columns = columns.toArray(Vector[]::new);
    }

    public int size() {
        return drawBits.length;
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
        return type.isString()
                ? values.dictionary.get((int) values.codes[place])
                : Codes.decode(type, values.codes[place]);
    }

    /** As {@link Row#text}: "" beside a code. */
    public String text(int column, int place) {
        Vector values = columns[column];
        return values.dictionary.isEmpty() ? "" : values.dictionary.get((int) values.codes[place]);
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
                row.text(column, values.dictionary.get((int) values.codes[place]));
            }
        }
        return row.build(drawBits[place]);
    }

    public List<Row> rows() {
        return IntStream.range(0, size()).mapToObj(this::row).toList();
    }

    /** The rows that are not at these places. */
    public Columns without(BitSet dropped) {
        if (dropped.isEmpty()) {
            return this;
        }
        int[] kept =
                IntStream.range(0, size()).filter(place -> !dropped.get(place)).toArray();
        List<Vector> narrower = new ArrayList<>();
        for (Vector values : columns) {
            boolean[] nulls = values.nulls == null ? null : new boolean[kept.length];
            for (int place = 0; nulls != null && place < kept.length; place++) {
                nulls[place] = values.isNull(kept[place]);
            }
            narrower.add(new Vector(pick(values.codes, kept), nulls, values.dictionary));
        }
        return new Columns(schema, pick(drawBits, kept), narrower);
    }

    /** About what it takes on the heap. */
    public long bytes() {
        long bytes = 8L * size() * (columns.length + 1);
        for (Vector values : columns) {
            for (String text : values.dictionary) {
                bytes += 48 + 2L * text.length();
            }
        }
        return bytes;
    }

    private static long[] pick(long[] all, int[] places) {
        long[] picked = new long[places.length];
        for (int i = 0; i < places.length; i++) {
            picked[i] = all[places[i]];
        }
        return picked;
    }
}
