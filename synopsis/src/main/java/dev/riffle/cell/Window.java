package dev.riffle.cell;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.ByteReader;
import dev.riffle.row.Columns;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells of a few hundred rows at a time, so that each step is one short loop. The processor can then wait for
 * many cells at once, where row by row it would wait for each. Not thread-safe.
 */
public final class Window {
    /** Their columns, and the cells of one family, fit the processor's nearer caches. */
    public static final int ROWS = 256;

    private static final class Positions {
        final long[] values = new long[ROWS];
        long load;
    }

    private final Map<Scale, Positions> positions = new HashMap<>();
    // For the strings of these rows' dictionaries: their numbers, or 0 before they have been asked for.
    private final Map<ValueTable, int[]> numbersOfTexts = new HashMap<>();
    private final KeyTable.Room room = new KeyTable.Room();
    private final int[] found = new int[1];
    private long[][] parts = {};
    private @Nullable Columns rows;
    private int first;
    private int size;
    private long loads;

    /** Takes the rows from a place on, as many as fit, and returns their number. */
    public int load(Columns all, int from) {
        return load(all, from, Math.min(ROWS, all.size() - from));
    }

    /** The cell of one row in a family that has counted it. This replaces the rows that were loaded. */
    public int locate(Family family, Columns all, int place) {
        load(all, place, 1);
        locate(family, false, found, 0);
        return found[0];
    }

    /** The cell of each row in a family that has counted them all. This replaces the rows that were loaded. */
    public int[] locateAll(Family family, Columns all) {
        int[] cellOfRow = new int[all.size()];
        for (int from = 0; from < cellOfRow.length; from += ROWS) {
            load(all, from);
            locate(family, false, cellOfRow, from);
        }
        return cellOfRow;
    }

    /** Writes each row's cell to {@code out}, from a place on. Unless it may open cells, the family must have them. */
    public void locate(Family family, boolean open, int[] out, int at) {
        KeyTable keys = family.keys();
        if (parts.length < keys.width) {
            parts = new long[keys.width][ROWS];
        }
        int groups = family.groups().size();
        boolean known = true;
        for (int group = 0; group < groups; group++) {
            Columns.Vector column = requireNonNull(rows).column(family.groups().get(group));
            ValueTable values = family.values().get(group);
            known &= values.holdsTexts()
                    ? numberTexts(values, column, open, parts[group])
                    : values.number(column, first, size, open, room, parts[group]);
        }
        for (int axis = 0; groups + axis < keys.width; axis++) {
            long[] placed = positions(family.spec().axes().get(axis).scale());
            known &= family.axes().get(axis).starts(placed, size, open, room.ints(), parts[groups + axis]);
        }
        if (!known || !keys.number(parts, size, open, room.longs(), out, at)) {
            throw ByteReader.damaged(
                    "a held row has no cell in " + family.spec().name());
        }
        if (open) {
            family.cells().openUpTo(keys.size());
        }
    }

    @SuppressWarnings("ReferenceEquality") // Equal rows would do too, but comparing them would cost more than it saves.
    private int load(Columns all, int from, int count) {
        if (all != rows) {
            numbersOfTexts.clear();
        }
        rows = all;
        first = from;
        size = count;
        loads++;
        return count;
    }

    private boolean numberTexts(ValueTable values, Columns.Vector column, boolean open, long[] out) {
        int texts = column.dictionary().size();
        int[] known = size > 1 && texts < requireNonNull(rows).size()
                ? numbersOfTexts.computeIfAbsent(values, absent -> new int[texts])
                : null;
        long least = 0;
        for (int row = 0; row < size; row++) {
            int code = (int) column.codes()[first + row];
            if (column.isNull(first + row)) {
                out[row] = 0;
            } else if (known == null) {
                out[row] = values.number(column.dictionary().get(code), open);
            } else {
                if (known[code] == 0) {
                    known[code] = values.number(column.dictionary().get(code), open);
                }
                out[row] = known[code];
            }
            least |= out[row];
        }
        return least >= 0;
    }

    // Families share scales, so a row is placed on each once.
    private long[] positions(Scale scale) {
        Positions placed = positions.computeIfAbsent(scale, absent -> new Positions());
        if (placed.load != loads) {
            placed.load = loads;
            scale.positions(requireNonNull(rows), first, size, placed.values);
        }
        return placed.values;
    }
}
