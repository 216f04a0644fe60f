package dev.riffle.cell;

import dev.riffle.row.Row;

/**
 * For each measure, the interval of codes that are not outliers. It starts empty and only widens, so every row outside
 * it has always been outside it, and is held.
 */
public final class Cutoffs {
    private final Tracked tracked;
    private final long[] limits;

    public Cutoffs(Tracked tracked) {
        this.tracked = tracked;
        this.limits = new long[2 * tracked.measures];
        for (int slot = 0; slot < tracked.measures; slot++) {
            limits[2 * slot] = Long.MAX_VALUE;
            limits[2 * slot + 1] = Long.MIN_VALUE;
        }
    }

    public long low(int slot) {
        return limits[2 * slot];
    }

    public long high(int slot) {
        return limits[2 * slot + 1];
    }

    boolean isOutlier(Row row) {
        for (int slot = 0; slot < tracked.measures; slot++) {
            if (isOutlier(row, slot)) {
                return true;
            }
        }
        return false;
    }

    public boolean isOutlier(Row row, int slot) {
        int column = tracked.columns[slot];
        return !row.isNull(column) && (row.code(column) < low(slot) || row.code(column) > high(slot));
    }

    public void widen(int slot, long low, long high) {
        limits[2 * slot] = Math.min(low(slot), low);
        limits[2 * slot + 1] = Math.max(high(slot), high);
    }

    public void widen(Cutoffs other) {
        for (int slot = 0; slot < tracked.measures; slot++) {
            widen(slot, other.low(slot), other.high(slot));
        }
    }
}
