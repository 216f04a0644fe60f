package dev.riffle.snapshot;

import dev.riffle.cell.Boxes;
import dev.riffle.cell.Family;
import org.jspecify.annotations.Nullable;

/** Finds the cells that rows have in one family of one snapshot, by way of their {@link Boxes}. Thread-safe. */
final class Locator {
    final Family family;

    /** Whether any of its cells can give a row its probability. */
    final boolean weighs;

    private final Numbering numbering;

    // For each cell, its box plus 1, so that 0 is none. Threads may race to write these, which does no harm.
    private final int[] boxOfCell;
    private volatile int[] cellOfBox = {};

    /** {@code identity} stands for the boxes in cached rows, without keeping them on the heap. */
    record Numbering(Boxes boxes, Object identity) {}

    /** {@code earlier} is that of the same family in another snapshot. */
    Locator(Family family, @Nullable Locator earlier) {
        this.family = family;
        this.numbering = earlier != null && earlier.numbering.boxes.suits(family)
                ? earlier.numbering
                : new Numbering(new Boxes(family), new Object());
        this.boxOfCell = new int[family.cells().size()];
        this.weighs = family.holdsRows()
                && (family.spec().hasHeaps() || family.cells().hasThresholds());
    }

    Object identity() {
        return numbering.identity;
    }

    int box(int cell) {
        if (boxOfCell[cell] == 0) {
            boxOfCell[cell] = 1 + numbering.boxes.of(family, cell);
        }
        return boxOfCell[cell] - 1;
    }

    /** The cell of each box up to this one at least, or {@link Boxes#NONE}. */
    int[] cells(int lastBox) {
        int[] known = cellOfBox;
        return lastBox < known.length ? known : extend();
    }

    private synchronized int[] extend() {
        int[] all = numbering.boxes.cells(family, cellOfBox);
        cellOfBox = all;
        return all;
    }
}
