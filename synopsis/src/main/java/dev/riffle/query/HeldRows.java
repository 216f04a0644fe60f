package dev.riffle.query;

import dev.riffle.synopsis.Placement;
import dev.riffle.block.ByteReader;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.row.Columns;
import java.util.BitSet;
import java.util.List;

/** The held rows of a block at one snapshot, with what that snapshot's cells say of each. */
final class HeldRows {
    final Columns rows;

    /** 1 over each row's inclusion probability. */
    final double[] weights;

    final BitSet outliers = new BitSet();

    /** For each family and row, the place of the row's cell among the family's, or -1 if it is dropped. */
    final int[][] cells;

    HeldRows(Columns rows, List<Family> families) {
        this.rows = rows;
        weights = new double[rows.size()];
        cells = new int[families.size()][rows.size()];
        Placement placement = new Placement(families, rows.rows());
for (int place = 0; place < rows.size(); place++) {
    if (!placement.holds(place)) {
        throw ByteReader.damaged("a row is stored above its threshold");
    }
    weights[place] = 1 / placement.probability(place);
    if (placement.isOutlier(place)) {
        outliers.set(place);
    }
    for (int family = 0; family < cells.length; family++) {
        Cell cell = placement.cell(family, place);
        cells[family][place] = cell == null ? -1 : cell.place();
    }
}
    }

    /** About what it takes on the heap. */
    long bytes() {
        return rows.bytes() + rows.size() * (Double.BYTES + (long) Integer.BYTES * cells.length);
    }
}
