package dev.riffle.jobs.ledger;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the ledger remembers of one key.
 *
 * <pre>stamp | flaws | whether there is a row, row</pre>
 *
 * @param row the row that the synopsis counts; null if it was deleted or rejected, and for {@code deduplicate}
 */
public record Entry(Stamp stamp, List<Flaw> flaws, @Nullable Row row) {
    public static Entry read(byte[] bytes, Schema schema, long drawBits) {
        ByteReader in = new ByteReader(bytes);
        return new Entry(Stamp.read(in), Flaw.readAll(in), RowBytes.read(in, schema, drawBits));
    }

    /** Reuses the writer. */
    public byte[] toBytes(ByteWriter out) {
        out.clear();
        stamp.write(out);
        Flaw.writeAll(flaws, out);
        RowBytes.write(row, out);
        return out.toBytes();
    }

    /** Whether it only guards against a repeat, and so is forgotten after a while. */
    boolean expires() {
        return row == null && flaws.isEmpty() && stamp.time() != Stamp.TIMELESS;
    }
}
