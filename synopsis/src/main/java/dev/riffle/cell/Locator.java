package dev.riffle.cell;

import dev.riffle.row.Row;
import org.jspecify.annotations.Nullable;

/** Finds the cell of a single row in a family that has counted it. For many rows, a {@link Window} is faster. */
public final class Locator {
    private Locator() {}

    /** Null if the family is dropped. */
    public static @Nullable Cell find(Family family, Row row) {
        if (family.isDropped()) {
            return null;
        }
        int groups = family.groups().size();
        @Nullable String[] texts = new String[groups];
        long[] codes = new long[groups + family.axes().size()];
        for (int group = 0; group < groups; group++) {
            int column = family.groups().get(group);
            texts[group] = row.isNull(column) ? null : row.text(column);
            codes[group] = row.isNull(column) ? 0 : row.code(column);
        }
        for (int axis = 0; groups + axis < codes.length; axis++) {
            codes[groups + axis] = family.axes()
                    .get(axis)
                    .startAround(family.spec().axes().get(axis).scale().position(row));
        }
        Cell cell = family.table().find(new CellKey(texts, codes));
        if (cell == null) {
            throw family.lacksCell();
        }
        return cell;
    }
}
