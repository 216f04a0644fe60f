package dev.riffle.aggregate;

import dev.riffle.cell.Stats;
import dev.riffle.cell.Tilts;
import dev.riffle.cell.Tracked;
import dev.riffle.estimate.Stretch;
import dev.riffle.expression.Range;
import dev.riffle.plan.Condition;
import dev.riffle.plan.Slice;
import dev.riffle.row.Codes;
import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The chance that a row of a cut cell matches, over the cell's share, as a straight line along each axis that the condition
 * cuts. The cell's {@link Tilts} give the exact total of that line, so the sample is needed only for what the line gets wrong.
 * On average that leaves two fifths of the variance at an edge.
 */
final class Lean {
    /** Rounding may have moved a total by this much of what the sample may move it. */
    private static final double TOLERANCE = 0.05;

    /** Of an edge through the middle of a cell, which a line fits best. */
    private static final double LEAST_LEFT = 0.25;

    /** Of an edge at a random place. */
    private static final double MEAN_LEFT = 0.4;

    /** The line is 1 + the sum of slope × (place − middle). */
    private record Slope(int axis, double slope, double middle, double width, boolean hasOneEdge) {}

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

    /** Finds the leans of cells under one condition. */
    static final class Finder {
        /** The places between which the condition holds on an axis. */
        private record Ends(int axis, double low, double high, boolean isWhole) {}

        private final Grouping grouping;
        private final Condition rows;
        private final IdentityHashMap<Tilts, List<Ends>> ends = new IdentityHashMap<>();

        Finder(Grouping grouping, Condition rows) {
            this.grouping = grouping;
            this.rows = rows;
        }

        /** Null unless the cell has tilts, and the condition cuts one of their axes. */
        @Nullable
        Lean of(Slice slice) {
            Tilts tilts = slice.cell.cells().tilts();
            List<Ends> limited = tilts == null
                    ? List.of()
                    : ends.computeIfAbsent(
                            tilts, own -> ends(own, slice.tree.family.spec().tracked()));
            if (tilts == null || limited.isEmpty()) {
                return null;
            }
            Stats stats = slice.cell.stats();
            List<Slope> slopes = new ArrayList<>(limited.size());
            for (Ends axis : limited) {
                int slot = tilts.slot(axis.axis);
                double low = tilts.place(axis.axis, stats.minCode(slot));
                double high = tilts.place(axis.axis, stats.maxCode(slot));
                double width = high - low + (axis.isWhole ? 1 : 0);
                double offset = (Math.max(0, axis.low - low) + Math.min(0, axis.high - high)) / 2;
                // The least-squares line through a box, among places that are spread evenly with the variance width² /
                // 12.
                double slope = 12 * offset / width / width;
                if (stats.count(slot) == stats.rows() && Double.isFinite(slope) && slope != 0) {
                    slopes.add(new Slope(
                            axis.axis, slope, low / 2 + high / 2, width, axis.low <= low || axis.high >= high));
                }
            }
            return slopes.isEmpty() ? null : new Lean(grouping, slice, tilts, slopes);
        }

        private List<Ends> ends(Tilts tilts, Tracked tracked) {
            List<Ends> found = new ArrayList<>();
            for (int axis = 0; axis < tilts.axes(); axis++) {
                Type type = tracked.type(tilts.slot(axis));
                Range range = rows.narrow(column -> Range.ANY).range(tracked.column(tilts.slot(axis)));
                try {
                    if (range.low() != null || range.high() != null) {
                        found.add(new Ends(
                                axis,
                                range.low() == null
                                        ? Double.NEGATIVE_INFINITY
                                        : tilts.place(axis, Codes.encode(type, range.low())),
                                range.high() == null
                                        ? Double.POSITIVE_INFINITY
                                        : tilts.place(axis, Codes.encode(type, range.high())),
                                type.kind() != Type.Kind.DOUBLE));
                    }
                } catch (ArithmeticException hasNoCode) {
                    // A constant beyond the column's type leaves this axis without a lean.
                }
            }
            return found;
        }
    }

    /** The part of the variance that the line leaves, if this share of the rows matches and they lie evenly. */
    double leaves(double share) {
        double explained = 0;
        boolean isAtEdge = true;
        for (Slope slope : slopes) {
            isAtEdge &= slope.hasOneEdge;
            explained += slope.slope * slope.width * slope.slope * slope.width / 12 * share / (1 - share);
        }
        double left = explained < 1 - LEAST_LEFT ? 1 - explained : LEAST_LEFT;
        // Rows that crowd at one end would show in the tilt, however thin the part that is cut off.
        return isAtEdge ? Math.min(left, MEAN_LEFT) : left;
    }

    /** Sets the line's height for each of the cell's sample rows. */
    void fill(double[] heights) {
        for (Slope slope : slopes) {
            long[] codes = grouping.codes(slice.tree.family.spec().tracked().column(tilts.slot(slope.axis)));
            Stretch rows = grouping.rowsOf(slice);
            for (int row = rows.from(); row < rows.to(); row++) {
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
        double largest = measure == Tilts.ROWS ? 1 : largest(stats, measure);
        double noise = Math.sqrt(squares
                * (1 / Math.max(slice.cell.threshold(), slice.tree.overall().threshold()) - 1));
        double shift = 0;
        for (Slope slope : slopes) {
            // At worst each change rounds the same way, and the sum has held the farthest place times every large
            // value.
            double rounding = changes * Math.ulp((Math.abs(slope.middle) + slope.width) * largest * changes);
            if (!(rounding / slope.width <= TOLERANCE * noise)) {
                return Double.NaN;
            }
            shift += slope.slope * (tilts.sum(slice.cell.number(), slope.axis, measure) - slope.middle * total);
        }
        return shift;
    }

    private double largest(Stats stats, int measure) {
        Type type = slice.tree.family.spec().tracked().type(measure);
        return Math.max(-Codes.number(type, stats.minCode(measure)), Codes.number(type, stats.maxCode(measure)));
    }
}
