package dev.riffle.synopsis;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Family;
import dev.riffle.cell.Window;
import dev.riffle.row.Columns;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Applies a change stream's candidates to the held rows, which it finds by the draw of their key.
 *
 * <p>The invariant says which rows must be there, so a change that is delivered twice, or that removes a row which
 * never came, shows whenever it concerns a held row. Its effect on the cells is then undone.
 */
final class KeyedRows {
    private final List<Family> families;
    private final Map<Long, Integer> places = new HashMap<>();
    private final BitSet gone = new BitSet();
    private final Window window = new Window();
    private int applied;

    /** Starts from the first so many rows. Until it is discarded, rows may only be added to them. */
    KeyedRows(List<Family> families, Columns rows, int count) {
        this.families = families;
        for (; applied < count; applied++) {
            places.put(rows.drawBits(applied), applied);
        }
    }

    /**
     * Applies the rows that are new, which are changes that the cells have already counted. Returns how many did not fit
     * the rows, or 0 while every row is held, since then none can have gone unnoticed.
     *
     * @param removals the places among the new rows of those that leave
     */
    long apply(Columns rows, BitSet removals) {
        boolean isSample = families.get(0).cells().stream().anyMatch(cell -> cell.threshold() < 1);
        long misfits = 0;
        for (int first = applied; applied < rows.size(); applied++) {
            misfits += !apply(rows, applied, removals.get(applied - first)) && isSample ? 1 : 0;
        }
        return misfits;
    }

    /** The places of the rows that are left. */
    int[] left() {
        return IntStream.range(0, applied).filter(place -> !gone.get(place)).toArray();
    }

    private boolean apply(Columns rows, int change, boolean removes) {
        Integer taken = removes ? places.remove(rows.drawBits(change)) : places.put(rows.drawBits(change), change);
        gone.set(change, removes);
        if (taken != null) {
            gone.set(taken);
        }
        // A row that is no longer held may have been removed without notice.
        int held = taken != null && holds(rows, taken) ? taken : -1;
        if (removes && held >= 0 && rows.row(change).equals(rows.row(held))) {
            return true;
        }
        if (held >= 0) {
            count(rows, held, true);
        }
        if (removes && (held >= 0 || holds(rows, change))) {
            count(rows, change, false);
            return false;
        }
        return held < 0;
    }

    private boolean holds(Columns rows, int place) {
        for (Family family : families) {
            if (!family.isDropped()) {
                Cell cell = family.cells().get(window.locate(family, rows, place));
                Cutoffs cutoffs = family.cells().cutoffs();
                if (rows.draw(place) < cell.threshold()
                        || (cutoffs != null && cutoffs.isOutlier(cell.number(), rows, place))) {
                    return true;
                }
            }
        }
        return false;
    }

    private void count(Columns rows, int place, boolean removes) {
        for (Family family : families) {
            if (!family.isDropped()) {
                family.cells().change(window.locate(family, rows, place), rows, place, removes);
            }
        }
    }
}
