package dev.riffle.cell;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A family's cells by key. Keys lie in flat arrays, since finding a cell is most of what a row costs, and a map would
 * follow four more pointers for it.
 */
final class CellTable {
    // In order of insertion, so that sums of doubles and the plans made from them repeat.
    private final List<Cell> inOrder = new ArrayList<>();
    private final int groups;
    private final int width;
    private @Nullable Cell[] cells;
    private @Nullable String[] texts;
    private long[] codes;

    CellTable(int groups, int axes, int expected) {
        this.groups = groups;
        this.width = groups + axes;
        cells = new Cell[4 * Integer.highestOneBit(Math.max(1, expected))];
        texts = new String[cells.length * groups];
        codes = new long[cells.length * width];
    }

    List<Cell> inOrder() {
        return inOrder;
    }

    @Nullable
    Cell find(CellKey key) {
        int mask = cells.length - 1;
        for (int slot = key.hashCode() & mask; ; slot = (slot + 1) & mask) {
            Cell cell = cells[slot];
            if (cell == null || holds(slot, key)) {
                return cell;
            }
        }
    }

    /** The same for the key {@link CellKey#of} a row. */
    @Nullable
    Cell find(int hash, @Nullable String[][] keyTexts, long[][] keyCodes, int row) {
        int mask = cells.length - 1;
        for (int slot = hash & mask; ; slot = (slot + 1) & mask) {
            Cell cell = cells[slot];
            long differs = 0;
            for (int i = 0; i < keyCodes.length; i++) {
                differs |= codes[slot * width + i] ^ keyCodes[i][row];
            }
            for (int group = 0; group < keyTexts.length && differs == 0; group++) {
                differs = Objects.equals(texts[slot * groups + group], keyTexts[group][row]) ? 0 : 1;
            }
            if (differs == 0 || cell == null) {
                return cell;
            }
        }
    }

    /** Its key must be new. */
    void put(Cell cell) {
        inOrder.add(cell);
        if (2 * inOrder.size() <= cells.length) {
            place(cell);
            return;
        }
        cells = new Cell[2 * cells.length];
        texts = new String[cells.length * groups];
        codes = new long[cells.length * width];
        inOrder.forEach(this::place);
    }

    private boolean holds(int slot, CellKey key) {
        for (int i = 0; i < width; i++) {
            if (codes[slot * width + i] != key.codes[i]) {
                return false;
            }
        }
        for (int group = 0; group < groups; group++) {
            if (!Objects.equals(texts[slot * groups + group], key.texts[group])) {
                return false;
            }
        }
        return true;
    }

    private void place(Cell cell) {
        CellKey key = cell.key();
        int slot = key.hashCode() & (cells.length - 1);
        while (cells[slot] != null) {
            slot = (slot + 1) & (cells.length - 1);
        }
        cells[slot] = cell;
        System.arraycopy(key.texts, 0, texts, slot * groups, groups);
        System.arraycopy(key.codes, 0, codes, slot * width, width);
    }
}
