package dev.riffle.cell;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where within each cell its rows and its sums lie. For each axis over numbers or times, a cell has the sum of that column,
 * and of the column times each measure. With them an estimate follows a slope across a cell, and only the rest is sampled.
 *
 * <p>They are NaN in a cell that has rows from before format 2.
 */
public final class Tilts extends PerCell {
    /** Stands for the rows themselves, in place of a measure's slot. */
    public static final int ROWS = -1;

    // Each costs a multiplication for every row, and 8 bytes in every cell.
    private static final int MOST_MEASURES = 4;

    private final Tracked tracked;
    private final int[] slots;
    private final int measures;
    private final int width;
    private double[] sums = {};

    private Tilts(Tracked tracked, int[] slots) {
        this.tracked = tracked;
        this.slots = slots;
        this.measures = Math.min(MOST_MEASURES, tracked.measures);
        this.width = slots.length * (1 + measures);
    }

    /** Null for a family that would gain nothing: questions seldom cut bands of size, or time cells that follow their age. */
    static @Nullable Tilts of(FamilySpec spec) {
        Tracked tracked = spec.tracked();
        int[] slots = spec.axes().stream()
                .filter(axis -> axis.column() >= 0 && !spec.ages() && !spec.is(FamilySpec.Trait.BY_SIZE))
                .mapToInt(axis -> tracked.slot(axis.column()))
                .filter(slot -> !tracked.isText[slot])
                .toArray();
        return slots.length == 0 ? null : new Tilts(tracked, slots);
    }

    public int axes() {
        return slots.length;
    }

    /** The slot of an axis's column among the statistics. */
    public int slot(int axis) {
        return slots[axis];
    }

    /** Over a cell's rows, the sum of their places on an axis, each times a measure. NaN if it is not known. */
    public double sum(int cell, int axis, int measure) {
        if (measure >= measures || (measure != ROWS && tracked.isText[measure])) {
            return Double.NaN;
        }
        return sums[cell * width + axis * (1 + measures) + 1 + measure]
                / (measure == ROWS ? 1 : Codes.unit(tracked.type(measure)));
    }

    /** The place that a code has on an axis. */
    public double place(int axis, long code) {
        return number(slots[axis], code);
    }

    /** Adds the rows from one place to another to the cells whose number is at their place, or with the sign -1 removes them. */
    void add(Columns rows, int from, int to, int[] cells, int first, double sign) {
        for (int axis = 0; axis < slots.length && to > from; axis++) {
            Columns.Vector places = rows.column(tracked.columns[slots[axis]]);
            int offset = axis * (1 + measures);
            for (int row = from; row < to; row++) {
                sums[cells[first + row] * width + offset] += sign * place(axis, places.codes()[row]);
            }
            for (int measure = 0; measure < measures; measure++) {
                long[] values = rows.column(tracked.columns[measure]).codes();
                for (int row = from; row < to && !tracked.isText[measure]; row++) {
                    sums[cells[first + row] * width + offset + 1 + measure] +=
                            sign * place(axis, places.codes()[row]) * number(measure, values[row]);
                }
            }
        }
    }

    void merge(int cell, Tilts other, int from) {
        for (int word = 0; word < width; word++) {
            sums[cell * width + word] += other.sums[from * width + word];
        }
    }

    /** Each as its bits less those of a guess, which share their start with them and often end in zeros too. */
    void write(ByteWriter out, int cell, Stats stats) {
        for (int word = 0; word < width; word++) {
            long difference = Double.doubleToLongBits(sums[cell * width + word]) - guess(stats, word);
            int zeros = Long.numberOfTrailingZeros(difference) % Long.SIZE;
            out.count(zeros);
            out.signed(difference >> zeros);
        }
    }

    void read(ByteReader in, int cell, Stats stats) {
        for (int word = 0; word < width; word++) {
            int zeros = in.count();
            sums[cell * width + word] = Double.longBitsToDouble((in.signed() << zeros) + guess(stats, word));
        }
    }

    void fill(int from, Tilts other, int count) {
        System.arraycopy(other.sums, 0, sums, from * width, count * width);
    }

    void forget(int cell) {
        Arrays.fill(sums, cell * width, (cell + 1) * width, Double.NaN);
    }

    /** As if every row lay in the middle. */
    private long guess(Stats stats, int word) {
        int axis = word / (1 + measures);
        int measure = word % (1 + measures) - 1;
        if (stats.count(slots[axis]) == 0 || (measure != ROWS && stats.count(measure) == 0)) {
            return 0;
        }
        double middle =
                Math.rint(place(axis, stats.minCode(slots[axis])) / 2 + place(axis, stats.maxCode(slots[axis])) / 2);
        double total = measure == ROWS
                ? (double) stats.count(slots[axis])
                : StatsTable.real(stats.table.words, stats.at(measure) + StatsTable.PIVOT)
                                * (double) stats.count(measure)
                        + StatsTable.real(stats.table.words, stats.at(measure) + StatsTable.D);
        return Double.doubleToLongBits(middle * total);
    }

    long bytes() {
        return (long) Double.BYTES * sums.length;
    }

    @Override
    void resize(int capacity) {
        sums = Arrays.copyOf(sums, Math.multiplyExact(capacity, width));
    }

    @Override
    void move(int from, int to) {
        System.arraycopy(sums, from * width, sums, to * width, width);
    }

    @Override
    void clear(int from, int to) {
        Arrays.fill(sums, from * width, to * width, 0);
    }

    /** The code beside a NULL gives 0. */
    private double number(int slot, long code) {
        return tracked.isReal[slot] ? Codes.toDouble(code) : (double) code;
    }
}
