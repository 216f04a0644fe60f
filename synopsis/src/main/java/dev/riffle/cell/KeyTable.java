package dev.riffle.cell;

import java.util.Arrays;

/** Numbers keys of a fixed count of longs from 0, in the order in which they come. Any threads may read it at once. */
final class KeyTable {
    private static final long ODD = 0x9E3779B97F4A7C15L;
    // Slots for each key, at least. A key that is not in its own slot costs several times as much to find.
    private static final int LOAD = 4;

    /** Working memory for a window of keys. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Room(long[] longs, int[] ints) {
        Room() {
            this(new long[Window.ROWS], new int[Window.ROWS]);
        }
    }

    final int width;

    /** The key of a number starts at that number times the width. */
    long[] words;

    // A number plus 1, so that 0 is none.
    private int[] slots;
    private int size;

    KeyTable(int width) {
        this.width = width;
        words = new long[width];
        slots = new int[slotsFor(1)];
    }

    int size() {
        return size;
    }

    long get(int number, int part) {
        return words[number * width + part];
    }

    /** Copies one part of the keys that have the first so many of these numbers. */
    void copy(int part, int[] numbers, int count, long[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = get(numbers[i], part);
        }
    }

    /** The number of the key that starts at a place, or -1. */
    int find(long[] key, int at) {
        for (int slot = slot(key, at); ; slot = (slot + 1) & (slots.length - 1)) {
            int number = slots[slot] - 1;
            if (number < 0 || holds(number, key, at)) {
                return number;
            }
        }
    }

    /** The same, but a new key gets the next number. */
    int add(long[] key, int at) {
        int number = find(key, at);
        return number >= 0 ? number : append(key, at);
    }

    /**
     * The same for many keys, given part by part. Most are found in short loops, in which the processor waits for many
     * loads at once. Returns false if a key is new and none is to be added.
     */
    boolean number(long[][] parts, int count, boolean add, long[] work, int[] out, int at) {
        if (width == 0 && size > 0) {
            Arrays.fill(out, at, at + count, 0);
            return true;
        }
        int misses = size == 0 || width > 2
                ? guess(parts, count, work, out, at)
                : guessShort(parts[0], parts[width - 1], count, work, out, at);
        long[] key = null;
        for (int miss = 0; miss < misses; miss++) {
            int i = (int) work[miss];
            key = key == null ? new long[width] : key;
            for (int part = 0; part < width; part++) {
                key[part] = parts[part][i];
            }
            out[at + i] = add ? add(key, 0) : find(key, 0);
            if (out[at + i] < 0) {
                return false;
            }
        }
        return true;
    }

    /** Takes the number in each key's own slot, and lists in {@code work} the places at which that is wrong. */
    private int guess(long[][] parts, int count, long[] work, int[] out, int at) {
        Arrays.fill(work, 0, count, 0);
        for (int part = 0; part < width; part++) {
            long[] values = parts[part];
            for (int i = 0; i < count; i++) {
                work[i] = mix(work[i], values[i]);
            }
        }
        int shift = shift();
        for (int i = 0; i < count; i++) {
            out[at + i] = Math.max(0, slots[(int) ((work[i] * ODD) >>> shift)] - 1);
            work[i] = size == 0 ? 1 : 0;
        }
        for (int part = 0; part < width; part++) {
            long[] values = parts[part];
            for (int i = 0; i < count; i++) {
                work[i] |= words[out[at + i] * width + part] ^ values[i];
            }
        }
        int misses = 0;
        for (int i = 0; i < count; i++) {
            if (work[i] != 0) {
                work[misses++] = i;
            }
        }
        return misses;
    }

    /** The same in one loop, for the usual keys of one part or two. */
    private int guessShort(long[] firsts, long[] lasts, int count, long[] work, int[] out, int at) {
        int shift = shift();
        int last = width - 1;
        int misses = 0;
        for (int i = 0; i < count; i++) {
            long hash = mix(0, firsts[i]);
            int number = Math.max(0, slots[(int) (((last == 0 ? hash : mix(hash, lasts[i])) * ODD) >>> shift)] - 1);
            out[at + i] = number;
            if (((words[(number << last) + last] ^ lasts[i]) | (words[number << last] ^ firsts[i])) != 0) {
                work[misses++] = i;
            }
        }
        return misses;
    }

    private boolean holds(int number, long[] key, int at) {
        for (int part = 0; part < width; part++) {
            if (words[number * width + part] != key[at + part]) {
                return false;
            }
        }
        return true;
    }

    /** Makes room for so many more keys. */
    void reserve(int more) {
        int wanted = size + more;
        if ((long) wanted * width > words.length) {
            words = Arrays.copyOf(words, Math.multiplyExact(width, Math.max(wanted, 2 * size)));
        }
        if (LOAD * wanted > slots.length) {
            slots = new int[slotsFor(wanted)];
            for (int number = 0; number < size; number++) {
                place(number);
            }
        }
    }

    private int append(long[] key, int at) {
        reserve(1);
        System.arraycopy(key, at, words, size * width, width);
        place(size);
        return size++;
    }

    private static int slotsFor(int keys) {
        return 2 * Integer.highestOneBit(LOAD * keys);
    }

    /** The newest keys are asked for most, so each takes its own slot and sends an older one to the end of the run. */
    private void place(int number) {
        int own = slot(words, number * width);
        int free = own;
        while (slots[free] != 0) {
            free = (free + 1) & (slots.length - 1);
        }
        slots[free] = slots[own];
        slots[own] = number + 1;
    }

    private int slot(long[] key, int at) {
        long hash = 0;
        for (int part = 0; part < width; part++) {
            hash = mix(hash, key[at + part]);
        }
        return (int) ((hash * ODD) >>> shift());
    }

    private int shift() {
        return Long.numberOfLeadingZeros(slots.length) + 1;
    }

    static long mix(long before, long value) {
        long mixed = (before ^ value) * ODD;
        return mixed ^ (mixed >>> 32);
    }
}
