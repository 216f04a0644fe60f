package dev.riffle.structure;

import dev.riffle.cell.Cell;
import dev.riffle.cell.CellKey;
import dev.riffle.cell.Family;
import java.util.HashMap;
import java.util.Map;

/** An equal number of rows for each node at one depth of a family; a node with fewer is kept whole. */
public record Quota(int axes, Map<CellKey, Long> nodeRows, double rows) {
    /** Shares an amount among the nodes that the family's groups and its first axes make. */
    public static Quota share(Family family, int axes, double amount) {
        Map<CellKey, Long> nodeRows = new HashMap<>();
        family.cells().forEach(cell -> nodeRows.merge(cell.key().node(axes), cell.rows(), Long::sum));
        return new Quota(axes, nodeRows, WaterLevel.equal(nodeRows.values(), amount));
    }

    public boolean knows(Cell cell) {
        return nodeRows.containsKey(cell.key().node(axes));
    }

    public double rate(Cell cell) {
        return rows
                / (double)
                        Math.max(cell.rows(), nodeRows.getOrDefault(cell.key().node(axes), 0L));
    }
}
