package dev.riffle.cell;

import dev.riffle.definition.IndexColumn;
import dev.riffle.row.Schema;

/**
 * How one axis of a family divides rows.
 *
 * @param weight an axis with a greater weight keeps more ranges when cells run short
 * @param byMagnitude whether ranges are whole octaves that even out the first measure's absolute sum, and not the rows
 */
public record AxisSpec(Scale scale, int maxRanges, double weight, boolean byMagnitude) {
    /** Bounds the cost of finding and adding a range. */
    public static final int MAX_RANGES = 4096;

    public static AxisSpec of(Schema schema, IndexColumn index, int maxRanges, double weight) {
        ColumnScale scale = new ColumnScale(index.column(), schema.type(index.column()), index.splits());
        // Split points are the user's choice, so they are the last to be given up.
        return new AxisSpec(scale, maxRanges, index.splits().isEmpty() ? weight : 16 * weight, false);
    }

    /** The column that the axis divides, or -1. */
    public int column() {
        return scale instanceof ColumnScale columnScale ? columnScale.column() : -1;
    }

    boolean isTime() {
        return scale instanceof ColumnScale columnScale && columnScale.type().isTemporal();
    }
}
