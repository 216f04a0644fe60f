package dev.riffle.cell;

import java.util.Arrays;

/** Sorts places by small keys, in linear time. */
public final class Buckets {
    private Buckets() {}

    /** For each key below the count, the places that have it, rising. A key of -1 is none. */
    public static int[][] of(int[] keys, int count) {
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

    /** These places by their keys, which are from 0 and below the count. Those with equal keys keep their order. */
    static int[] sort(int[] places, int[] keys, int count) {
        int[] starts = new int[count + 1];
        for (int place : places) {
            starts[keys[place] + 1]++;
        }
        for (int key = 0; key < count; key++) {
            starts[key + 1] += starts[key];
        }
        int[] sorted = new int[places.length];
        for (int place : places) {
            sorted[starts[keys[place]]++] = place;
        }
        return sorted;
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
