package dev.riffle.synopsis;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.definition.Shape;
import dev.riffle.format.CellCodec;
import dev.riffle.format.RowCodec;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.List;

/** The synopsis of the rows that one task saw of one partition since its last flush. It is never stored. */
@SuppressWarnings("ArrayRecordComponent") // Deltas are never compared.
public record Delta(long partition, byte[] bytes) {
    private static final int VERSION = 1;

    /** Sends what is unsent in each cell, with the lowest threshold and the widest cut-offs that were used for it. */
    static Delta send(Shape shape, List<Family> families, List<Row> rows, Sketches sketches) {
        ByteWriter out = new ByteWriter();
        out.count(VERSION);
        for (Family family : families) {
            List<Cell> cells = family.cells().stream().filter(Cell::hasUnsent).toList();
            family.writeGrid(out, cells);
            CellCodec.writeCells(out, cells, Cell::send);
            CellCodec.writeThresholds(out, family.spec(), cells);
        }
        RowCodec.write(out, shape.schema(), rows);
        sketches.write(out);
        return new Delta(0, out.toBytes());
    }

    static Synopsis read(Layout layout, byte[] bytes) {
        ByteReader in = new ByteReader(bytes);
        in.version("delta", VERSION);
        List<Family> families = new ArrayList<>();
        for (FamilySpec spec : layout.specs()) {
            Family family = Family.readGrid(spec, in);
            List<Cell> cells = CellCodec.readCells(in, family);
            CellCodec.readThresholds(in, spec, cells);
            cells.forEach(family::add);
            families.add(family);
        }
        List<Row> rows = RowCodec.read(in, layout.shape().schema());
        return new Synopsis(layout, families, rows, Sketches.read(layout.shape(), in));
    }
}
