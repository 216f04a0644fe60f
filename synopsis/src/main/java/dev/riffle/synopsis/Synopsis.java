package dev.riffle.synopsis;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.Window;
import dev.riffle.definition.Shape;
import dev.riffle.row.Columns;
import dev.riffle.row.RowTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells, held rows and sketches of one era of one partition. Its invariant: every row that the cells count, and
 * whose draw is below its inclusion probability, is among the rows.
 */
public final class Synopsis {

    private final List<Family> families;
    private final RowTable rows;
    private Sketches sketches;
    private long misfits;
    // Not null while changes wait to be settled.
    private @Nullable KeyedRows keyed;
    // Rows keep their order, so those that were there at the last mark are the first.
    private int[] markedPlaces = {};
    private int[] markedCells;

    /** It takes over the table. */
    public Synopsis(List<Family> families, RowTable rows, Sketches sketches, long misfits) {

        this.families = families;
        this.rows = rows;
        this.sketches = sketches;
        this.misfits = misfits;
        this.markedCells = new int[families.size()];
    }

    public static Synopsis empty(Layout layout) {
        Shape shape = layout.shape();
        return new Synopsis(layout.newFamilies(), new RowTable(shape.schema()), new Sketches(shape), 0);
    }

    public List<Family> families() {
        return families;
    }

    /** After a merge and until it is thinned, these include rows that are no longer held. */
    public RowTable rows() {
        return rows;
    }

    public Sketches sketches() {
        return sketches;
    }

    public long rowsSeen() {
        return families.get(0).cells().stream().mapToLong(Cell::rows).sum();
    }

    /** The changes that contradicted the rows or the cells, and so stand for others that went unnoticed. */
    public long misfits() {
        return misfits;
    }

    /** Notes the rows' places and the number of cells. Returns those that the first rows had at the call before; later rows have come since. */
    public int[] markPlaces() {
        int[] before = markedPlaces;
        markedPlaces = IntStream.range(0, rows.size()).toArray();
        markedCells =
                families.stream().mapToInt(family -> family.cells().size()).toArray();
        return before;
    }

    /** Takes in a synopsis of other rows: statistics add, thresholds take the minimum, and rows are united. */
    public void merge(Synopsis other) {
        settle();
        merge(other.families, other.sketches);
        rows.add(other.rows.columns());
        misfits += other.misfits;
    }

    /** The same for the cells and sketches alone. */
    public void merge(List<Family> otherFamilies, Sketches otherSketches) {
        for (int family = 0; family < families.size(); family++) {
            families.get(family).merge(otherFamilies.get(family));
        }
        sketches.merge(otherSketches);
    }

    /** Applies the rows from a place on, in order, as the candidates of a change stream whose cells have been merged. */
    public void applyChanges(int from, BitSet removals) {
        Columns all = rows.columns();
        if (keyed == null) {
            keyed = new KeyedRows(families, all, from);
        }
        misfits += keyed.apply(all, removals);
    }

    /** Leaves at most half this many cells, with keys that suit these bytes. Returns where the rows lie in them. */
    public Placement fitCells(int budget, long byteBudget) {
        settle();
        KeyBudget.fit(families, byteBudget);
        CellBudget.fit(families, budget, 1, markedCells);
        return new Placement(families, rows.columns());
    }

    /** Subtracts the removed rows from the cells, and forgets the cells that this empties. */
    public void settle() {
        if (keyed == null) {
            return;
        }
        keep(keyed.left());
        keyed = null;
        boolean plausible = true;
        for (Family family : families) {
            plausible &= family.cells().settle();
        }
        keep(new Placement(families, rows.columns()).held());
        for (Family family : families) {
            plausible &= forgetEmptyCells(family);
        }
        // The overall cell forgets how many rows have left when it is emptied, so nothing would allow for their values.
        sketches = families.get(0).cells().stream()
                        .allMatch(cell -> cell.rows() == 0 && cell.stats().removed() == 0)
                ? sketches.emptied()
                : sketches;
        misfits = plausible ? misfits : misfits + 1;
    }

    /** Keeps only the rows at these places, which rise. */
    public void keep(int[] places) {
        int[] before = markedPlaces;
        markedPlaces = Arrays.stream(places)
                .takeWhile(place -> place < before.length)
                .map(place -> before[place])
                .toArray();
        rows.keep(places);
    }

    /** Returns false if a held row lies in an empty cell, which then stays. */
    private boolean forgetEmptyCells(Family family) {
        BitSet empty = new BitSet();
        family.cells().stream().filter(cell -> cell.rows() == 0).forEach(cell -> empty.set(cell.number()));
        int found = empty.cardinality();
        if (found > 0) {
            Arrays.stream(new Window().locateAll(family, rows.columns())).forEach(empty::clear);
            family.forget(empty);
        }
        return empty.cardinality() == found;
    }
}
