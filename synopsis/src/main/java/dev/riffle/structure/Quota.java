package dev.riffle.structure;

import dev.riffle.cell.Cells;
import dev.riffle.cell.Family;
import dev.riffle.cell.Nodes;

/** An equal number of rows for each node at one depth of a family; a node with fewer is kept whole. */
public final class Quota {
    private final Cells cells;
    private final Nodes nodes;
    private final long[] nodeRows;
    private final double rows;

    /** Shares an amount among the nodes that the family's groups and its first axes make. */
    public Quota(Family family, int axes, double amount) {
        cells = family.cells();
        nodes = new Nodes(family, axes);
        nodeRows = nodes.rows();
        rows = WaterLevel.equal(nodeRows, amount);
    }

    /** A cell of a new node is taken for all of it. */
    public double rate(int cell) {
        int node = nodes.find(cell);
        return rows / (double) Math.max(cells.rows(cell), node < 0 ? 0 : nodeRows[node]);
    }

    /** The same, but 0 in a new node. */
    public double knownRate(int cell) {
        int node = nodes.find(cell);
        return node < 0 ? 0 : rows / (double) Math.max(cells.rows(cell), nodeRows[node]);
    }
}
