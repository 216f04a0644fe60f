package dev.riffle.snapshot;

import static java.util.Objects.requireNonNull;

import dev.riffle.cell.Boxes;
import dev.riffle.cell.Window;
import dev.riffle.row.Columns;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@linkplain Boxes box} of each row of a block in one family. It serves every snapshot that has the block. A row is
 * looked for when it is first asked about, or when its box is wider than the snapshot's cells. Not thread-safe.
 */
final class RowBoxes {
    private final Object numbering;

    // A box plus 1, so that 0 is none.
    private final int[] boxOfRow;
    private int lastBox = -1;
    private @Nullable ByBox byBox;

    /**
     * The rows that have a box, in the order of those.
     *
     * @param starts for each box, where its rows start; then the end
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record ByBox(int[] boxes, int[] starts, int[] rows) {}

    RowBoxes(Locator locator, int rows) {
        numbering = locator.identity();
        boxOfRow = new int[rows];
    }

    @SuppressWarnings("ReferenceEquality") // It has no other.
    boolean suits(Locator locator) {
        return numbering == locator.identity();
    }

    /** The cells of the held rows at these places, which rise. */
    int[] cells(Locator locator, Columns rows, int[] places, Window window) {
        int[] cellOfBox = locator.cells(lastBox);
        int[] cells = new int[places.length];
        int missing = 0;
        for (int i = 0; i < places.length; i++) {
            int box = boxOfRow[places[i]];
            cells[i] = box == 0 ? Boxes.NONE : cellOfBox[box - 1];
            missing += cells[i] >>> 31;
        }
        if (missing > 0) {
            find(locator, rows, places, cells, missing, window);
        }
        return cells;
    }

    private void find(Locator locator, Columns rows, int[] places, int[] cells, int missing, Window window) {
        int[] lost = new int[missing];
        for (int i = 0, next = 0; next < missing; i++) {
            lost[next] = places[i];
            next += cells[i] >>> 31;
        }

        int[] found = window.locateAll(
                locator.family, missing == rows.size() ? rows : rows.pick(lost, locator.family.spec()::divides));
        for (int i = 0, next = 0; next < missing; i++) {
            if (cells[i] < 0) {
                cells[i] = found[next++];
                int box = locator.box(cells[i]);
                boxOfRow[places[i]] = box + 1;
                lastBox = Math.max(lastBox, box);
            }
        }
        byBox = null;
    }

    /** The cell of each box in {@link #byBox}, or null unless all these rows have a box and each box lies within a cell. */
    int @Nullable [] cellsOfBoxes(Locator locator, int[] places) {
        ByBox sorted = byBox;
        if (sorted == null || (sorted.rows.length < boxOfRow.length && lacksAny(places))) {
            return null;
        }
        int[] cellOfBox = locator.cells(lastBox);
        int[] cells = new int[sorted.boxes.length];
        int least = 0;
        for (int i = 0; i < cells.length; i++) {
            cells[i] = cellOfBox[sorted.boxes[i]];
            least |= cells[i];
        }
        return least < 0 ? null : cells;
    }

    private boolean lacksAny(int[] places) {
        int least = 0;
        for (int place : places) {
            least |= boxOfRow[place] - 1;
        }
        return least < 0;
    }

    /** Sorts the rows at these places, which have boxes, and forgets the boxes of all others. */
    void sort(int[] places) {
        long[] sorted = new long[places.length];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = (long) (boxOfRow[places[i]] - 1) << 32 | places[i];
        }
        Arrays.sort(sorted);
        Arrays.fill(boxOfRow, 0);
        int[] boxes = new int[sorted.length];
        int[] starts = new int[sorted.length + 1];
        int[] rows = new int[sorted.length];
        int count = 0;
        for (int i = 0; i < sorted.length; i++) {
            int box = (int) (sorted[i] >>> 32);
            rows[i] = (int) sorted[i];
            boxOfRow[rows[i]] = box + 1;
            if (count == 0 || boxes[count - 1] != box) {
                boxes[count++] = box;
            }
            starts[count] = i + 1;
        }
        byBox = new ByBox(Arrays.copyOf(boxes, count), Arrays.copyOf(starts, count + 1), rows);
    }

    /** As they were last {@linkplain #sort sorted}. */
    ByBox byBox() {
        return requireNonNull(byBox);
    }
}
