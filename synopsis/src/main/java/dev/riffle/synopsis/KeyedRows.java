package dev.riffle.synopsis;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.Locator;
import dev.riffle.row.Row;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies a change stream's candidates to the held rows, which it finds by the draw of their key.
 *
 * <p>The invariant says which rows must be there, so a change that is delivered twice, or that removes a row which
 * never came, shows whenever it concerns a held row. Its effect on the cells is then undone.
 */
final class KeyedRows {
    private final List<Family> families;
    private final List<Row> rows;
    private final Map<Long, Integer> places = new HashMap<>();

    /** Until it is discarded, nothing else may change the list. */
    KeyedRows(List<Family> families, List<Row> rows) {
        this.families = families;
        this.rows = rows;
        for (int place = 0; place < rows.size(); place++) {
            places.put(rows.get(place).drawBits(), place);
        }
    }

    /**
     * Applies changes that the cells have already counted. Returns how many did not fit the rows, or 0 while every row
     * is held, since then none can have gone unnoticed.
     */
    long apply(List<Change> changes) {
        boolean isSample = families.get(0).cells().stream().anyMatch(cell -> cell.threshold() < 1);
        long misfits = 0;
        for (Change change : changes) {
            Row taken = take(change.row().drawBits());
            // A row that is no longer held may have been removed without notice.
            Row held = taken != null && holds(taken) ? taken : null;
            if (change.removes() && change.row().equals(held)) {
                continue;
            }
            boolean fits = held == null;
            if (held != null) {
                count(held, Cell::remove);
            }
            if (!change.removes()) {
                places.put(change.row().drawBits(), rows.size());
                rows.add(change.row());
            } else if (held != null || holds(change.row())) {
                count(change.row(), Cell::add);
                fits = false;
            }
            misfits += !fits && isSample ? 1 : 0;
        }
        return misfits;
    }

    private @Nullable Row take(long drawBits) {
        Integer place = places.remove(drawBits);
        if (place == null) {
            return null;
        }
        Row last = rows.remove(rows.size() - 1);
        if (place == rows.size()) {
            return last;
        }
        places.put(last.drawBits(), place);
        return rows.set(place, last);
    }

    private boolean holds(Row row) {
        for (Family family : families) {
            Cell cell = Locator.find(family, row);
            if (cell != null && (row.draw() < cell.threshold() || cell.isOutlier(row))) {
                return true;
            }
        }
        return false;
    }

    private void count(Row row, BiConsumer<Cell, Row> how) {
        for (Family family : families) {
            Cell cell = Locator.find(family, row);
            if (cell != null) {
                how.accept(cell, row);
            }
        }
    }
}
