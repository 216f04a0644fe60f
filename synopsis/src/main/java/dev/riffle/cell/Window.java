package dev.riffle.cell;

import static java.util.Objects.requireNonNull;

import dev.riffle.row.Columns;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A few hundred rows, turned into columns so that each step of finding and updating their cells is one short loop. The
 * processor can then wait for many cells at once, where row by row it would wait for each. Not thread-safe.
 */
public final class Window {
    /** Their columns, and the cells of one family, fit the processor's nearer caches. */
    public static final int ROWS = 256;

    private final Row[] rows = new Row[ROWS];
    private @Nullable Columns block;
    private int first;
    private final Map<Integer, Column> columns = new HashMap<>();
    private final Map<Scale, Positions> positions = new HashMap<>();
    private final List<long[]> starts = new ArrayList<>();
    private final long[] hashes = new long[ROWS];
    private int size;
    private long loads;

    /** The code beside a text or NULL is 0. Texts are as in a {@link CellKey}, and filled in only where needed. */
    static final class Column {
        final long[] codes = new long[ROWS];
        final @Nullable String[] texts = new String[ROWS];
        final boolean[] nulls = new boolean[ROWS];
        private long load;
        private long textsLoad;
    }

    private static final class Positions {
        final long[] values = new long[ROWS];
        long load;
    }

    /** Takes the rows from a place on, as many as fit, and returns their number. */
    public int load(List<Row> all, int from) {
        size = Math.min(ROWS, all.size() - from);
        loads++;
        block = null;
        for (int row = 0; row < size; row++) {
            rows[row] = all.get(from + row);
        }
        return size;
    }

    /** The same for rows that are in columns already. */
    public void load(Columns all, int from) {
        size = Math.min(ROWS, all.size() - from);
        loads++;
        block = all;
        first = from;
    }

    public int size() {
        return size;
    }

    public Row row(int row) {
        return block == null ? rows[row] : block.row(first + row);
    }

    /** Writes each row's cell to {@code out}, from a place on. Unless it may open cells, the family must have them. */
    public void locate(Family family, boolean open, Cell[] out, int at) {
        int groups = family.groups().size();
        @Nullable String[][] texts = new String[groups][];
        long[][] codes = new long[groups + family.axes().size()][];
        for (int group = 0; group < groups; group++) {
            texts[group] = texts(family.groups().get(group));
            codes[group] = column(family.groups().get(group)).codes;
        }
        for (int axis = 0; groups + axis < codes.length; axis++) {
            codes[groups + axis] = starts(family, axis, open);
        }
        CellKey.hash(texts, codes, size, hashes);
        CellTable table = family.table();
        for (int row = 0; row < size; row++) {
            Cell cell = table.find((int) hashes[row], texts, codes, row);
            if (cell == null && !open) {
                throw family.lacksCell();
            }
            out[at + row] = cell != null ? cell : family.open(CellKey.of(texts, codes, row));
        }
    }

    /** Marks each row that lies beyond the cut-offs of its cell, with both counted from a place on. */
    public void markOutliers(Family family, Cell[] cells, boolean[] outliers, int at) {
        Tracked tracked = family.spec().tracked();
        for (int slot = 0; slot < tracked.measures && family.spec().hasHeaps(); slot++) {
            Column values = column(tracked.columns[slot]);
            for (int row = 0; row < size; row++) {
                Cutoffs cutoffs = requireNonNull(cells[at + row].cutoffs());
                long code = values.codes[row];
                if ((code < cutoffs.low(slot) || code > cutoffs.high(slot)) && !values.nulls[row]) {
                    outliers[at + row] = true;
                }
            }
        }
    }

    Column column(int index) {
        Column column = columns.computeIfAbsent(index, absent -> new Column());
        if (column.load != loads) {
            column.load = loads;
            if (block == null) {
                for (int row = 0; row < size; row++) {
                    column.nulls[row] = rows[row].isNull(index);
                    column.codes[row] = rows[row].code(index);
                }
            } else {
                Columns.Vector values = block.column(index);
                for (int row = 0; row < size; row++) {
                    column.nulls[row] = values.isNull(first + row);
                    column.codes[row] = values.dictionary().isEmpty() ? values.codes()[first + row] : 0;
                }
            }
        }
        return column;
    }

    @Nullable
    String[] texts(int index) {
        Column column = column(index);
        if (column.textsLoad != loads) {
            column.textsLoad = loads;
            for (int row = 0; row < size; row++) {
                column.texts[row] = column.nulls[row]
                        ? null
                        : block == null ? rows[row].text(index) : block.text(index, first + row);
            }
        }
        return column.texts;
    }

    /** The start of each row's range on an axis. */
    private long[] starts(Family family, int index, boolean open) {
        Scale scale = family.spec().axes().get(index).scale();
        // Families share scales, so a row is placed on each once.
        Positions placed = positions.computeIfAbsent(scale, absent -> new Positions());
        if (placed.load != loads) {
            placed.load = loads;
            scale.positions(this, placed.values);
        }
        if (starts.size() == index) {
            starts.add(new long[ROWS]);
        }
        if (!family.axes().get(index).starts(placed.values, size, open, starts.get(index))) {
            throw family.lacksCell();
        }
        return starts.get(index);
    }
}
