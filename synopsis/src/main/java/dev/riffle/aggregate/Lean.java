package dev.riffle.aggregate;

import java.util.ArrayList;
import dev.riffle.expression.Bounds;
import dev.riffle.row.Codes;
import dev.riffle.plan.Condition;
import java.util.List;
import org.jspecify.annotations.Nullable;
import dev.riffle.expression.Range;
import dev.riffle.plan.Slice;
import dev.riffle.cell.Stats;
import dev.riffle.cell.Tilts;
import dev.riffle.cell.Tracked;
import dev.riffle.row.Type;
import dev.riffle.estimate.Unseen;

/**
 * The chance that a row of a cut cell matches, over the cell's share, as a straight line along each axis that the condition
 * cuts. The cell's {@link Tilts} give the exact total of that line, so the sample is needed only for what the line gets wrong.
 * On average that leaves two fifths of the variance at an edge.
 */
final class Lean {
    /** Rounding may have moved a total by this much of what the sample may move it. */
    private static final double TOLERANCE = 0.01;

    /** Of an edge through the middle of a cell, which a line fits best. */
    private static final double LEAST_LEFT = 0.25;

    /** The line is 1 + the sum of slope × (place − middle). */
    private record Slope(int axis, double slope, double middle, double width) {}

    private final Grouping grouping;
    private final Slice slice;
    private final Tilts tilts;
    private final List<Slope> slopes;

    private Lean(Grouping grouping, Slice slice, Tilts tilts, List<Slope> slopes) {
        this.grouping = grouping;
        this.slice = slice;
        this.tilts = tilts;
        this.slopes = slopes;
    }

    /** Null unless the cell has tilts, and the condition cuts one of their axes within these bounds of its rows. */
    static @Nullable Lean of(Grouping grouping, Slice slice, Condition rows, Bounds bounds) {
        Tilts tilts = slice.cell.cells().tilts();
        if (tilts == null) {
            return null;
        }
        Tracked tracked = slice.tree.family.spec().tracked();
        Bounds matching = rows.narrow(bounds);
        List<Slope> slopes = new ArrayList<>(1);
        for (int axis = 0; axis < tilts.axes(); axis++) {
            Type type = tracked.type(tilts.slot(axis));
            Range whole = bounds.range(tracked.column(tilts.slot(axis)));
            Range part = matching.range(tracked.column(tilts.slot(axis)));
            if (whole.hasNulls() || !part.hasValues() || part.equals(whole)) {
                continue;
            }
            double low = place(tilts, axis, type, whole.low());
            double high = place(tilts, axis, type, whole.high());
            double width = high - low + (type.kind() == Type.Kind.DOUBLE ? 0 : 1);
            double offset = (place(tilts, axis, type, part.low()) - low + place(tilts, axis, type, part.high()) - high) / 2;
            // The least-squares line through a box, among places that are spread evenly with the variance width² / 12.
            double slope = 12 * offset / width / width;
            if (Double.isFinite(slope) && slope != 0) {
                slopes.add(new Slope(axis, slope, low / 2 + high / 2, width));
            }
        }
        return slopes.isEmpty() ? null : new Lean(grouping, slice, tilts, slopes);
    }

    /** The part of the variance that the line leaves, if this share of the rows matches and they lie evenly. */
    double leaves(double share) {
        double explained = slopes.stream().mapToDouble(slope -> Math.pow(slope.slope * slope.width, 2) / 12).sum() * share / (1 - share);
        return explained < 1 - LEAST_LEFT ? 1 - explained : LEAST_LEFT;
    }

    /** Sets the line's height for each of the cell's sample rows. */
    void fill(double[] heights) {
        for (Slope slope : slopes) {
            long[] codes = grouping.codes(slice.tree.family.spec().tracked().column(tilts.slot(slope.axis)));
            for (int row : grouping.rowsOf(slice)) {
                heights[row] += slope.slope * (tilts.place(slope.axis, codes[row]) - slope.middle);
            }
        }
    }

    /**
     * By how much the line changes the total of a measure, or of {@link Tilts#ROWS}, over all the cell's rows. NaN if that is
     * not known closely enough beside values of which those that are not certain have this sum of squares.
     */
    double shift(int measure, double squares) {
        Stats stats = slice.cell.stats();
        double rows = (double) stats.rows();
        double total = measure == Tilts.ROWS ? rows : stats.sum(measure).doubleValue();
        double changes = rows + 2.0 * (double) stats.removed();
        double largest = measure == Tilts.ROWS ? 1 : Math.max(-Unseen.low(stats.range(measure)), Unseen.high(stats.range(measure)));
        double shift = 0;
        for (Slope slope : slopes) {
            // Each change rounds a sum that is about the largest term, or the total, times the farthest place.
            double rounding = Math.sqrt(changes) * Math.ulp((Math.abs(slope.middle) + slope.width) * (largest * Math.sqrt(changes) + Math.abs(total)));
            if (!(rounding / slope.width <= TOLERANCE * Math.sqrt(squares))) {
                return Double.NaN;
            }
            shift += slope.slope * (tilts.sum(slice.cell.number(), slope.axis, measure) - slope.middle * total);
        }
        return shift;
    }

    private static double place(Tilts tilts, int axis, Type type, @Nullable Object value) {
        return value == null ? Double.NaN : tilts.place(axis, Codes.encode(type, value));
    }
}
