package dev.riffle.synopsis;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.Stats;
import dev.riffle.format.CellCodec;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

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
            List<Cell> cells = family.cells().stream().filter(Cell::hasUnsent).toList();
            family.writeGrid(out, cells);
            CellCodec.writeCells(out, cells, Cell::send);
            CellCodec.writeThresholds(out, family.spec(), cells);
            if (keyed) {
                cells.forEach(cell -> cell.sendRemoved().write(out));
            }
        }
        candidates.write(out);
        sketches.write(out);
        return out.toBytes();
    }

    /** Whether the bytes are those of a change stream. */
    static boolean isKeyed(byte[] bytes) {
        return new ByteReader(bytes).flag();
    }

    static void merge(Layout layout, byte[] bytes, Synopsis into) {
        ByteReader in = new ByteReader(bytes);
        boolean keyed = in.flag();
        List<Family> families = new ArrayList<>();
        for (FamilySpec spec : layout.specs()) {
            Family family = Family.readGrid(spec, in);
            List<Cell> cells = CellCodec.readCells(in, family);
            CellCodec.readThresholds(in, spec, cells);
            if (keyed) {
                cells.forEach(cell -> cell.remove(Stats.read(spec.tracked(), in)));
            }
            cells.forEach(family::add);
            families.add(family);
        }
        List<Row> rows = new ArrayList<>();
        BitSet removals = Candidates.read(in, layout.shape().schema(), rows);
        Synopsis read = new Synopsis(layout, families, keyed ? List.of() : rows, Sketches.read(layout.shape(), in), 0);
        if (keyed) {
            into.merge(
                    read,
                    IntStream.range(0, rows.size())
                            .mapToObj(row -> new Change(rows.get(row), removals.get(row)))
                            .toList());
        } else {
            into.merge(read);
        }
    }
}
