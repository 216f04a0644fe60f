package dev.riffle.estimate;

import dev.riffle.cell.Family;
import dev.riffle.synopsis.StoredPartition;
import org.jspecify.annotations.Nullable;

/** The cells of one era, ready for plans. A family's tree is built when it is first needed. Thread-safe. */
public final class CellIndex {
    private final StoredPartition stored;
    private final @Nullable CellTree[] trees;

    /** Numbers the cells, which must not change any more. */
    public CellIndex(StoredPartition stored) {
        this.stored = stored;
        this.trees = new CellTree[stored.families().size()];
        for (Family family : stored.families()) {
            for (int place = 0; place < family.cells().size(); place++) {
                family.cells().get(place).place(place);
            }
        }
    }

    public StoredPartition stored() {
        return stored;
    }

    synchronized CellTree tree(int family) {
        CellTree tree = trees[family];
        if (tree == null) {
            tree = new CellTree(stored, stored.families().get(family));
            trees[family] = tree;
        }
        return tree;
    }
}
