package dev.riffle.cell;

import java.util.Arrays;
import java.util.List;

/**
 * Numbers the boxes that the cells of one family have had, over many snapshots. A box is the values of a cell's groups and its
 * ranges. Cells merge and get other numbers, but a row stays in its box, so a reader looks for each row only once. Thread-safe.
 */
public final class Boxes {
    /** Stands for a box that lies within no cell. */
    public static final int NONE = -1;

    // Most boxes soon lie within wider ones, and it pays to start again once they are this many times the cells.
    private static final int MOST_PER_CELL = 3;
    private static final int FEW = 2000;

    private final int groups;
    private final int axes;
    private final List<ValueTable> values;

    // The number of each group's value, then the start and the end of each range.
    private final KeyTable keys;

    public Boxes(Family family) {
        groups = family.groups().size();
        axes = family.axes().size();
        values = family.groups().stream()
                .map(column -> new ValueTable(family.spec().schema().type(column)))
                .toList();
        keys = new KeyTable(groups + 2 * axes);
    }

    /** Whether it can serve the same family in another snapshot. */
    public synchronized boolean suits(Family family) {
        return groups == family.groups().size()
                && keys.size() <= FEW + MOST_PER_CELL * family.cells().size();
    }

    /** The number of a cell's box. */
    public synchronized int of(Family family, int cell) {
        long[] key = new long[keys.width];
        for (int group = 0; group < groups; group++) {
            key[group] = values.get(group)
                    .number(family.values().get(group), (int) family.keys().get(cell, group), true);
        }
        for (int index = 0; index < axes; index++) {
            Axis axis = family.axes().get(index);
            int range = axis.recall(family.start(cell, index));
            key[groups + 2 * index] = axis.start(range);
            key[groups + 2 * index + 1] = axis.end(range);
        }
        return keys.add(key, 0);
    }

    /** For each box, the cell that it lies within, or {@link #NONE}. Those of the first boxes are given. */
    public synchronized int[] cells(Family family, int[] known) {
        int[] cells = Arrays.copyOf(known, keys.size());
        long[] key = new long[groups + axes];
        for (int box = known.length; box < cells.length; box++) {
            cells[box] = findKey(family, box, key) ? family.keys().find(key, 0) : NONE;
        }
        return cells;
    }

    private boolean findKey(Family family, int box, long[] key) {
        for (int group = 0; group < groups; group++) {
            key[group] = family.values().get(group).number(values.get(group), (int) keys.get(box, group), false);
        }
        for (int index = 0; index < axes; index++) {
            Axis axis = family.axes().get(index);
            int range = axis.recall(keys.get(box, groups + 2 * index));
            if (range < 0 || axis.end(range) < keys.get(box, groups + 2 * index + 1)) {
                return false;
            }
            key[groups + index] = axis.start(range);
        }
        return true;
    }
}
