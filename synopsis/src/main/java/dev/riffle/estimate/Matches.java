package dev.riffle.estimate;

import java.util.Arrays;

/**
 * The sample rows that add to each output group.
 *
 * @param groups for each row, the number of its group, or -1
 * @param rows for each group, its rows in rising order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Matches(int[] groups, int[][] rows) {
    static Matches of(int[] groups, int count) {
        return new Matches(groups, invert(groups, count));
    }

    /** For each key below the count, the places that have it. A negative key is none. */
    static int[][] invert(int[] keys, int count) {
        if (count == 1) {
            return new int[][] {placesOfZero(keys)};
        }
        // One bucket more takes the negative keys, which saves a branch that is hard to guess.
        int[] sizes = new int[count + 1];
        for (int key : keys) {
            sizes[key + 1]++;
        }
        int[][] places = new int[count + 1][];
        for (int key = 0; key <= count; key++) {
            places[key] = new int[sizes[key]];
            sizes[key] = 0;
        }
        for (int place = 0; place < keys.length; place++) {
            int key = keys[place] + 1;
            places[key][sizes[key]++] = place;
        }
        return Arrays.copyOfRange(places, 1, count + 1);
    }

    private static int[] placesOfZero(int[] keys) {
        int[] places = new int[keys.length];
        int size = 0;
        for (int place = 0; place < keys.length; place++) {
            places[size] = place;
            size += keys[place] + 1;
        }
        return size == places.length ? places : Arrays.copyOf(places, size);
    }
}
