package dev.riffle.cell;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;

/**
 * The ranges into which a family divides one scale. A range is the 2^shift positions that share a prefix of bits. Two
 * such ranges are nested or apart, so the ranges of parallel tasks always fit together.
 */
final class Axis {
    private long[] starts = new long[8];
    private byte[] shifts = new byte[8];
    private int size;
    private int newShift;

    Axis(AxisSpec spec) {
        newShift = spec.byMagnitude() ? ColumnScale.OCTAVE_SHIFT : 0;
    }

    int size() {
        return size;
    }

    long start(int range) {
        return starts[range];
    }

    long end(int range) {
        return starts[range] | mask(shifts[range]);
    }

    /** Writes the start of each position's range. Returns false if one has none, and none is to be opened. */
    boolean starts(long[] positions, int count, boolean open, long[] out) {
        long least = Long.MAX_VALUE;
        long greatest = 0;
        for (int i = 0; i < count; i++) {
            least = positions[i] < least ? positions[i] : least;
            greatest = positions[i] > greatest ? positions[i] : greatest;
        }
        // Times that come together lie in one range, or in a few.
        int first = Math.max(0, floor(least));
        int ranges = floor(greatest) + 1 - first;
        // All searches take each step together, so that none waits for its own loads.
        Arrays.fill(out, 0, count, first);
        for (int left = ranges; left > 1; left -= left >>> 1) {
            int half = left >>> 1;
            for (int i = 0; i < count; i++) {
                out[i] += half & ((starts[(int) out[i] + half] - positions[i] - 1) >> 63);
            }
        }
        boolean opened = false;
        for (int i = 0; i < count; i++) {
            int range = (int) out[i];
            if (opened || size == 0 || positions[i] < starts[range] || positions[i] > end(range)) {
                range = find(positions[i]);
                if (range < 0 && !open) {
                    return false;
                }
                opened |= range < 0;
                range = range < 0 ? open(positions[i]) : range;
            }
            out[i] = starts[range];
        }
        return true;
    }

    /** The range that holds a position, or -1. */
    int find(long position) {
        int range = floor(position);
        return range >= 0 && position <= end(range) ? range : -1;
    }

    long startAround(long position) {
        int range = find(position);
        if (range < 0) {
            throw ByteReader.damaged("a cell lies outside the ranges of its family");
        }
        return starts[range];
    }

    /** Opens a range for a position that none holds. It covers no earlier row, since those all have ranges. */
    int open(long position) {
        int range = floor(position) + 1;
        int shift = position == Scale.NULL ? 0 : newShift;
        while ((range > 0 && (position & ~mask(shift)) <= end(range - 1))
                || (range < size && (position | mask(shift)) >= starts[range])) {
            shift--;
        }
        insert(range, position & ~mask(shift), shift);
        return range;
    }

    /** Makes one range of the neighbours on both sides of every gap that is to close. Gap i follows range i. */
    void close(IntPredicate gaps) {
        int kept = 0;
        for (int first = 0; first < size; kept++) {
            int last = first;
            while (last + 1 < size && gaps.test(last)) {
                last++;
            }
            int shift = first == last ? shifts[first] : commonShift(starts[first], starts[last]);
            starts[kept] = starts[first] & ~mask(shift);
            shifts[kept] = (byte) shift;
            first = last + 1;
        }
        if (kept < size) {
            size = kept;
            // New ranges start about as fine as the finer old ones, or each new value would open one.
            byte[] sorted = Arrays.copyOf(shifts, size);
            Arrays.sort(sorted);
            newShift = Math.max(newShift, Math.min(sorted[size / 4] - 1, 62));
        }
    }

    /** Makes one range of every position that there is. Returns whether that changed anything. */
    boolean collapse() {
        boolean changes = size != 1 || shifts[0] != Long.SIZE - 1;
        size = 0;
        insert(0, 0, Long.SIZE - 1);
        return changes;
    }

    /** Takes the wider of each nested pair. Returns whether one of this axis's ranges has changed. */
    boolean unite(Axis other) {
        long[] ownStarts = starts;
        byte[] ownShifts = shifts;
        int ownSize = size;
        starts = new long[ownSize + other.size + 1];
        shifts = new byte[starts.length];
        size = 0;
        boolean changed = false;
        for (int own = 0, theirs = 0; own < ownSize || theirs < other.size; ) {
            boolean ownFirst = theirs == other.size
                    || (own < ownSize
                            && (ownStarts[own] != other.starts[theirs]
                                    ? ownStarts[own] < other.starts[theirs]
                                    : ownShifts[own] >= other.shifts[theirs]));
            long start = ownFirst ? ownStarts[own] : other.starts[theirs];
            int shift = ownFirst ? ownShifts[own++] : other.shifts[theirs++];
            if (size == 0 || start > end(size - 1)) {
                insert(size, start, shift);
            } else {
                changed |= ownFirst;
            }
        }
        return changed;
    }

    /** Writes the ranges that hold these starts. */
    void write(ByteWriter out, LongStream used) {
        BitSet ranges = new BitSet();
        used.forEach(start -> ranges.set(find(start)));
        out.count(ranges.cardinality());
        ranges.stream().forEach(range -> {
            out.count(shifts[range]);
            out.signed(Long.reverse(starts[range]));
        });
    }

    void read(ByteReader in) {
        for (int left = in.length(); left > 0; left--) {
            int shift = in.count();
            long start = Long.reverse(in.signed());
            if (shift >= Long.SIZE || start < 0 || (start & mask(shift)) != 0 || (size > 0 && start <= end(size - 1))) {
                throw ByteReader.damaged("the ranges of an axis are out of order");
            }
            insert(size, start, shift);
        }
    }

    /** The shift of the least range that holds two different positions. */
    static int commonShift(long first, long second) {
        return Long.SIZE - Long.numberOfLeadingZeros(first ^ second);
    }

    static long mask(int shift) {
        return (1L << shift) - 1;
    }

    int floor(long position) {
        // Without a branch on the data, which the processor would guess wrong at every second step.
        int base = 0;
        for (int left = size; left > 1; left -= left >>> 1) {
            int half = left >>> 1;
            base += half & (int) ((starts[base + half] - position - 1) >> 63);
        }
        return size > 0 && starts[base] <= position ? base : -1;
    }

    private void insert(int range, long start, int shift) {
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            shifts = Arrays.copyOf(shifts, 2 * size);
        }
        System.arraycopy(starts, range, starts, range + 1, size - range);
        System.arraycopy(shifts, range, shifts, range + 1, size - range);
        starts[range] = start;
        shifts[range] = (byte) shift;
        size++;
    }
}
