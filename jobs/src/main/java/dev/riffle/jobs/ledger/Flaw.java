package dev.riffle.jobs.ledger;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Doubt;
import java.util.ArrayList;
import java.util.List;

/**
 * A doubt about one row, which goes when the row is replaced or deleted.
 *
 * @param column the name of the column, or empty for the whole row
 */
public record Flaw(Doubt.Cause cause, String column) {
    /** The source has a row of this key, which could not be read. */
    public static final Flaw REJECTED = new Flaw(Doubt.Cause.REJECTED, "");

    Doubt times(long count) {
        return new Doubt(cause, column, count);
    }

    static void writeAll(List<Flaw> flaws, ByteWriter out) {
        out.count(flaws.size());
        for (Flaw flaw : flaws) {
            out.text(flaw.cause.name());
            out.text(flaw.column);
        }
    }

    static List<Flaw> readAll(ByteReader in) {
        int count = in.length();
        List<Flaw> flaws = count == 0 ? List.of() : new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            flaws.add(new Flaw(Doubt.Cause.named(in.text()), in.text()));
        }
        return flaws;
    }
}
