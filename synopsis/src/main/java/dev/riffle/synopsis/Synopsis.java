package dev.riffle.synopsis;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells, held rows and sketches of one era of one partition. Its invariant: every row that the cells count, and
 * whose draw is below its inclusion probability, is among the rows.
 */
final class Synopsis {
    private final Layout layout;
    private final List<Family> families;
    private final List<Row> rows;
    private final Sketches sketches;
    private long misfits;
    // Not null while changes wait to be settled.
    private @Nullable KeyedRows keyed;

    Synopsis(Layout layout, List<Family> families, List<Row> rows, Sketches sketches, long misfits) {
        this.layout = layout;
        this.families = families;
        this.rows = new ArrayList<>(rows);
        this.sketches = sketches;
        this.misfits = misfits;
    }

    static Synopsis empty(Layout layout) {
        return new Synopsis(layout, layout.newFamilies(), List.of(), new Sketches(layout.shape()), 0);
    }

    List<Family> families() {
        return families;
    }

    /** After a merge and until {@link #fitCells}, these include rows that are no longer held. */
    List<Row> rows() {
        return rows;
    }

    Sketches sketches() {
        return sketches;
    }

    long rowsSeen() {
        return families.get(0).cells().stream().mapToLong(Cell::rows).sum();
    }

    /** The changes that contradicted the rows or the cells, and so stand for others that went unnoticed. */
    long misfits() {
        return misfits;
    }

    /** Takes over a synopsis of other rows: statistics add, thresholds take the minimum, and rows are united. */
    void merge(Synopsis other) {
        settle();
        mergeCells(other);
        rows.addAll(other.rows);
    }

    /** Takes over the cells of a change stream's delta, and applies its candidates in order. */
    void merge(Synopsis cells, List<Change> changes) {
        mergeCells(cells);
        if (keyed == null) {
            keyed = new KeyedRows(families, rows);
        }
        misfits += keyed.apply(changes);
    }

    /** Leaves at most half this many cells, and only the rows that they hold. Returns where those lie. */
    Placement fitCells(int budget) {
        settle();
        CellBudget.fit(families, budget, 1);
        return dropUnheld();
    }

    /** Lowers thresholds if, and only if, the rows do not fit. */
    void fitRows(Placement placement, int budget) {
        if (rows.size() > budget) {
            Planner.thin(layout, families, placement, budget);
            placement.lowerProbabilities();
            placement.dropUnheld();
        }
    }

    private void mergeCells(Synopsis other) {
        for (int family = 0; family < families.size(); family++) {
            families.get(family).merge(other.families.get(family));
        }
        sketches.merge(other.sketches);
        misfits += other.misfits;
    }

    private Placement dropUnheld() {
        Placement placement = new Placement(families, rows);
        placement.dropUnheld();
        return placement;
    }

    /** Subtracts the removed rows from the cells, and forgets the cells that this empties. */
    private void settle() {
        if (keyed == null) {
            return;
        }
        keyed = null;
        boolean plausible = true;
        for (Family family : families) {
            for (Cell cell : family.cells()) {
                plausible &= cell.settle();
            }
        }
        Placement placement = dropUnheld();
        for (int family = 0; family < families.size(); family++) {
            plausible &= forgetEmptyCells(family, placement);
        }
        misfits = plausible ? misfits : misfits + 1;
    }

    /** Returns false if a held row lies in an empty cell, which then stays. */
    private boolean forgetEmptyCells(int index, Placement placement) {
        Family family = families.get(index);
        Set<Cell> empty =
                family.cells().stream().filter(cell -> cell.rows() == 0).collect(Collectors.toCollection(HashSet::new));
        int found = empty.size();
        if (found > 0) {
            IntStream.range(0, placement.size()).forEach(row -> empty.remove(placement.cell(index, row)));
            family.forget(empty);
        }
        return empty.size() == found;
    }
}
