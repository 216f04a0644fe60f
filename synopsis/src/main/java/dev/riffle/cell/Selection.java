package dev.riffle.cell;

import java.util.Arrays;

/** An order of row numbers whose parts can be halved by a key in linear time. */
public final class Selection {
    private static final int FEW = 12;

    private final int[] rows;
    private final long[] keys;

    public Selection(int[] rows) {
        this(rows, new long[rows.length]);
    }

    private Selection(int[] rows, long[] keys) {
        this.rows = rows;
        this.keys = keys;
    }

    /** The key at a rank, counted from 0. The keys change their order. */
    public static long at(long[] keys, int rank) {
        new Selection(new int[keys.length], keys).select(0, keys.length, rank);
        return keys[rank];
    }

    public int size() {
        return rows.length;
    }

    public int[] rows(int from, int to) {
        return Arrays.copyOfRange(rows, from, to);
    }

    /** Returns the middle of a part, having moved its rows so that no key before that is above a key from there on. */
    public int halve(int from, int to, long[] keyOfRow) {
        load(from, to, keyOfRow);
        select(from, to, (from + to) >>> 1);
        return (from + to) >>> 1;
    }

    public int row(int place) {
        return rows[place];
    }

    public void sort(int from, int to, long[] keyOfRow) {
        load(from, to, keyOfRow);
        int sorted = from + 1;
        while (sorted < to && keys[sorted - 1] <= keys[sorted]) {
            sorted++;
        }
        if (sorted < to) {
            sort(from, to);
        }
    }

    private void load(int from, int to, long[] keyOfRow) {
        for (int place = from; place < to; place++) {
            keys[place] = keyOfRow[rows[place]];
        }
    }

    private void sort(int from, int to) {
        int low = from;
        while (to - low > FEW) {
            long pivot = pivot(low, to);
            int split = partition(low, to, pivot, 0);
            sort(low, split);
            low = split > low ? split : partition(low, to, pivot, 1);
        }
        for (int next = low + 1; next < to; next++) {
            for (int place = next; place > low && keys[place - 1] > keys[place]; place--) {
                swap(place - 1, place);
            }
        }
    }

    private void select(int from, int to, int rank) {
        for (int low = from, high = to; low <= rank && high - low > 1; ) {
            long pivot = pivot(low, high);
            int split = partition(low, high, pivot, 0);
            if (rank < split) {
                high = split;
            } else {
                // If the pivot is the least key, the keys that equal it are in their places.
                low = split > low ? split : partition(low, high, pivot, 1);
            }
        }
    }

    /** The median of three from scattered places, since fixed places are the worst choice for some order of keys. */
    private long pivot(int from, int to) {
        long mixed = (31L * from + to) * 0x9E3779B97F4A7C15L;
        long first = keys[from + (int) ((mixed >>> 33) % (to - from))];
        long second = keys[from + (int) (((mixed << 11) >>> 33) % (to - from))];
        long third = keys[from + (int) (((mixed << 22) >>> 33) % (to - from))];
        return Math.max(Math.min(first, second), Math.min(Math.max(first, second), third));
    }

    /** Moves the keys below the pivot to the front, or with 1 those up to it, and returns where they end. */
    private int partition(int from, int to, long pivot, int orEqual) {
        int end = from;
        for (int place = from; place < to; place++) {
            long key = keys[place];
            // Every row is swapped, and the comparison is arithmetic, since a branch would be guessed wrong half the
            // time.
            swap(place, end);
            long gap = key - pivot;
            end += (int) ((gap ^ ((key ^ pivot) & (gap ^ key))) >>> 63) | (orEqual & (int) (~(gap | -gap) >>> 63));
        }
        return end;
    }

    private void swap(int first, int second) {
        long key = keys[first];
        keys[first] = keys[second];
        keys[second] = key;
        int row = rows[first];
        rows[first] = rows[second];
        rows[second] = row;
    }
}
