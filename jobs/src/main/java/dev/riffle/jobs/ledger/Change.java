package dev.riffle.jobs.ledger;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.definition.Shape;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one event says of one row, before anything has checked it.
 *
 * @param key the text of the row's key; empty for a truncate and for a row without one
 * @param drawBits the draw of both images
 * @param before the old row as the event has it; null if it has none, a partial one, or one that cannot be read
 * @param after null for a delete, and for a row that cannot be read
 * @param flaws those of {@code after}
 * @param unchanged the columns that {@code after} leaves out, since they keep their value
 */
public record Change(
        Kind kind,
        String key,
        long drawBits,
        @Nullable Row before,
        @Nullable Row after,
        List<Flaw> flaws,
        List<Integer> unchanged,
        Stamp stamp) {
    /** What a change expects to find. */
    public enum Kind {
        /** An insert, a snapshot's row or an upsert. */
        PUT,
        /** An update or a delete that has the whole old row. */
        REPLACE,
        /** An update or a delete that only the ledger can apply. */
        REPLACE_BY_KEY,
        TRUNCATE;

        private static final List<Kind> ALL = List.of(values());
    }

    /** The text of a row's key. Its columns must have values. */
    public static String keyOf(Row row, Shape shape) {
        return RowBytes.key(row, shape.key());
    }

    /** The text of a key for a message. A string has its length before it, and a decimal or a time is its code. */
    public static String shown(String key) {
        return "(" + key.replaceFirst(",$", "") + ")";
    }

    public static Change put(Row row, Shape shape, Stamp stamp) {
        return new Change(Kind.PUT, keyOf(row, shape), row.drawBits(), null, row, List.of(), List.of(), stamp);
    }

    public static Change truncate(Stamp stamp) {
        return new Change(Kind.TRUNCATE, "", 0, null, null, List.of(), List.of(), stamp);
    }

    /** For the network. */
    public void write(ByteWriter out) {
        out.count(Kind.ALL.indexOf(kind));
        out.text(key);
        out.fixed(drawBits);
        RowBytes.write(before, out);
        RowBytes.write(after, out);
        Flaw.writeAll(flaws, out);
        out.count(unchanged.size());
        unchanged.forEach(out::count);
        stamp.write(out);
    }

    public static Change read(ByteReader in, Schema schema) {
        Kind kind = Kind.ALL.get(in.count());
        String key = in.text();
        long drawBits = in.fixed();
        Row before = RowBytes.read(in, schema, drawBits);
        Row after = RowBytes.read(in, schema, drawBits);
        List<Flaw> flaws = Flaw.readAll(in);
        int count = in.length();
        List<Integer> unchanged =
                count == 0 ? List.of() : Stream.generate(in::count).limit(count).toList();
        return new Change(kind, key, drawBits, before, after, flaws, unchanged, Stamp.read(in));
    }
}
