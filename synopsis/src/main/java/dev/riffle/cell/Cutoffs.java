package dev.riffle.cell;

import dev.riffle.row.Columns;
import java.util.Arrays;

/**
 * For each of many cells and each measure, the interval of codes that are not outliers. It starts empty and only widens,
 * so every row outside it has always been outside it, and is held.
 */
public final class Cutoffs extends PerCell {
    private final Tracked tracked;
    private long[] limits = {};

    Cutoffs(Tracked tracked) {
        this.tracked = tracked;
    }

    /** So many of their own. */
    public Cutoffs(Tracked tracked, int count) {
        this(tracked);
        resize(count);
    }

    public long low(int cell, int slot) {
        return limits[at(cell, slot)];
    }

    public long high(int cell, int slot) {
        return limits[at(cell, slot) + 1];
    }

    public boolean isOutlier(int cell, Columns rows, int place) {
        for (int slot = 0; slot < tracked.measures; slot++) {
            if (isOutlier(cell, slot, rows.column(tracked.columns[slot]), place)) {
                return true;
            }
        }
        return false;
    }

    /** The same in one measure, whose values these are. */
    public boolean isOutlier(int cell, int slot, Columns.Vector values, int place) {
        long code = tracked.code(slot, values, place);
        return (code < low(cell, slot) || code > high(cell, slot)) && !values.isNull(place);
    }

    /** Marks each row that is an outlier in its cell. */
    public void mark(Columns rows, int[] cellOfRow, boolean[] outliers) {
        for (int slot = 0; slot < tracked.measures; slot++) {
            mark(slot, rows.column(tracked.columns[slot]), rows.size(), cellOfRow, outliers);
        }
    }

    /** The same for the rows at some places, whose cells are given in their order. The marks are by place. */
    public void mark(Columns rows, int[] places, int[] cells, boolean[] outliers) {
        for (int slot = 0; slot < tracked.measures; slot++) {
            Columns.Vector values = rows.column(tracked.columns[slot]);
            for (int i = 0; i < places.length; i++) {
                if (isOutlier(cells[i], slot, values, places[i])) {
                    outliers[places[i]] = true;
                }
            }
        }
    }

    private void mark(int slot, Columns.Vector values, int count, int[] cellOfRow, boolean[] outliers) {
        for (int row = 0; row < count; row++) {
            if (isOutlier(cellOfRow[row], slot, values, row)) {
                outliers[row] = true;
            }
        }
    }

    public void widen(int cell, int slot, long low, long high) {
        int at = at(cell, slot);
        limits[at] = Math.min(limits[at], low);
        limits[at + 1] = Math.max(limits[at + 1], high);
    }

    public void widen(int cell, Cutoffs other, int from) {
        for (int slot = 0; slot < tracked.measures; slot++) {
            widen(cell, slot, other.low(from, slot), other.high(from, slot));
        }
    }

    /** Leaves a cell no outliers, now and from here on. */
    public void giveUp(int cell) {
        for (int slot = 0; slot < tracked.measures; slot++) {
            widen(cell, slot, Long.MIN_VALUE, Long.MAX_VALUE);
        }
    }

    @Override
    void resize(int capacity) {
        int before = limits.length / (2 * tracked.measures);
        limits = Arrays.copyOf(limits, Math.multiplyExact(capacity, 2 * tracked.measures));
        clear(before, capacity);
    }

    @Override
    void move(int from, int to) {
        System.arraycopy(limits, at(from, 0), limits, at(to, 0), 2 * tracked.measures);
    }

    @Override
    void clear(int from, int to) {
        for (int at = at(from, 0); at < at(to, 0); at += 2) {
            limits[at] = Long.MAX_VALUE;
            limits[at + 1] = Long.MIN_VALUE;
        }
    }

    private int at(int cell, int slot) {
        return 2 * (cell * tracked.measures + slot);
    }
}
