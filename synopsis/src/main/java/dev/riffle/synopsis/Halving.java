package dev.riffle.synopsis;

import java.util.Arrays;

/** An order of row numbers whose parts can be halved by a key in linear time, by Hoare's selection. */
final class Halving {
    private final int[] rows;
    private final long[] keys;

    Halving(int[] rows) {
        this.rows = rows;
        this.keys = new long[rows.length];
    }

    int size() {
        return rows.length;
    }

    int[] rows(int from, int to) {
        return Arrays.copyOfRange(rows, from, to);
    }

    /** Returns the middle of a part, having moved its rows so that no key before that is above a key from there on. */
    int halve(int from, int to, long[] keyOfRow) {
        load(from, to, keyOfRow);
        return select(from, to);
    }

    int[] sorted(int from, int to, long[] keyOfRow) {
        load(from, to, keyOfRow);
        sort(from, to);
        return rows(from, to);
    }

    private void load(int from, int to, long[] keyOfRow) {
        for (int place = from; place < to; place++) {
            keys[place] = keyOfRow[rows[place]];
        }
    }

    private void sort(int from, int to) {
        if (to - from > 1) {
            int middle = select(from, to);
            sort(from, middle);
            sort(middle, to);
        }
    }

    private int select(int from, int to) {
        int middle = (from + to) >>> 1;
        for (int low = from, high = to - 1; low < high; ) {
            // From a scattered place: the middle is the worst choice for keys that rise and then fall.
            long pivot =
                    keys[low + Math.floorMod(Long.hashCode((31L * low + high) * 0x9E3779B97F4A7C15L), high - low + 1)];
            int left = low;
            int right = high;
            while (left <= right) {
                while (keys[left] < pivot) {
                    left++;
                }
                while (keys[right] > pivot) {
                    right--;
                }
                if (left <= right) {
                    swap(left++, right--);
                }
            }
            low = right < middle ? left : low;
            high = middle < left ? right : high;
        }
        return middle;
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
