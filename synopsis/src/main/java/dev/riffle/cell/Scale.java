package dev.riffle.cell;

import dev.riffle.row.Row;

/**
 * Places rows on a line of non-negative longs, the same way in every task and without seeing any data first. Positions
 * are part of the stored format.
 */
public interface Scale {
    /** The position of NULL. It shares a range with values only when a whole axis has become one range. */
    long NULL = 0;
    /** The least position of a value. */
    long VALUES = 1L << 62;

    long position(Row row);

    /** The positions of all the window's rows. */
    default void positions(Window window, long[] out) {
        for (int row = 0; row < window.size(); row++) {
            out[row] = position(window.row(row));
        }
    }

    /** Roughly the value at a position, by which the widths of ranges are compared. */
    default double valueAt(long position) {
        return (double) (position - VALUES);
    }
}
