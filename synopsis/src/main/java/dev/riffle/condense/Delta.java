package dev.riffle.condense;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.cell.CellCodec;
import dev.riffle.cell.Cells;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.StatsCodec;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Sketches;
import dev.riffle.synopsis.Synopsis;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The synopsis of what one task saw of one partition since its last flush. It is never stored.
 *
 * @param rows the rows added, less those removed
 */
@SuppressWarnings("ArrayRecordComponent") // Deltas are never compared.
public record Delta(long partition, long rows, byte[] bytes) {

    /** Sends what is unsent in each cell, with the lowest threshold and the widest cut-offs that were used for it. */
    static byte[] write(boolean keyed, List<Family> families, Candidates candidates, Sketches sketches) {
        ByteWriter out = new ByteWriter();
        out.flag(keyed);
        for (Family family : families) {
            Cells cells = family.cells();
            int[] unsent = cells.unsent();
            CellCodec.write(out, family, unsent, cells::stats);
            for (int i = 0; keyed && i < unsent.length; i++) {
                StatsCodec.write(out, cells.removed(unsent[i]));
            }
            cells.sent(unsent);
        }
        sketches.write(out);
        sketches.writeOctaves(out);
        candidates.write(out);
        return out.toBytes();
    }

    /** Whether the bytes are those of a change stream. */
    public static boolean isKeyed(byte[] bytes) {
        return new ByteReader(bytes).flag();
    }

    public static void merge(Layout layout, byte[] bytes, Synopsis into) {
        ByteReader in = new ByteReader(bytes);
        boolean keyed = in.flag();
        List<Family> families = new ArrayList<>();
        for (FamilySpec spec : layout.specs()) {
            Family family = CellCodec.read(in, spec);
            if (keyed) {
                family.cells().readRemoved(in);
            }
            families.add(family);
        }
        if (!keyed) {
            into.settle();
        }
        into.merge(families, Sketches.read(layout.shape(), in).withOctaves(in));
        int before = into.rows().size();
        BitSet removals = Candidates.read(in, layout.shape().schema(), into.rows());
        if (keyed) {
            into.applyChanges(before, removals);
        }
    }
}
