package dev.riffle.estimate;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cut cells that are calibrated together: a regression estimator with the cells' exact totals as the auxiliary.
 *
 * <p>For a group, the estimate is β X + Σ w (y I − β x). X is the cells' known total of x, which is the summed value y
 * itself where the cells know its sum, and else 1. Any β leaves this unbiased as long as it does not depend on the row
 * that it is applied to, so each row gets the β fitted to the others. With β = 0 it is the Horvitz–Thompson sum.
 */
final class Pool {
    // Where ranges alone cut the cells, their geometry counts for this many sample rows.
    private static final double GEOMETRY_ROWS = 20;

    // Below this share of matches calibration gains nothing, and would make every row a residual of every group.
    private static final double WORTHWHILE = 0.1;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Part(int[] rows, double share) {}

    private final boolean geometric;
    private final boolean knowsTotal;
    private final List<Part> parts = new ArrayList<>(2);
    private int members;
    private double expectedXx;
    private double mostOfOneRow;
    private double expectedTotal;
    private double expectedRows;

    // Sums over the matching rows of the group at hand, each weighted by its part in the variance.
    private int matches;
    private double xx;
    private double xy;

    Pool(boolean geometric, boolean knowsTotal) {
        this.geometric = geometric;
        this.knowsTotal = knowsTotal;
    }

    /** Adds a cell by its sample rows, the number of its rows that are not certain to be read, and their total of x. */
    void addCell(int[] rows, Tally tally, boolean isCount, double share, double uncertain, double total) {
        parts.add(new Part(rows, share));
        members += rows.length - tally.certain;
        expectedRows += share * uncertain;
        mostOfOneRow = Math.max(
                mostOfOneRow, share * (knowsTotal && !isCount ? tally.mostInfluenceOfSquare : tally.mostInfluence));
        expectedTotal += share * total;
        expectedXx +=
                share * (!knowsTotal ? tally.influence : isCount ? tally.influenceOfValues : tally.influenceOfSquares);
    }

    boolean isGeometric() {
        return geometric;
    }

    /** Counts a row of weight above 1 for the group at hand, and returns whether it is the first. */
    boolean match(double weight, double y) {
        double influence = weight * (weight - 1) * (knowsTotal ? y : 1);
        xx += influence * (knowsTotal ? y : 1);
        xy += influence * y;
        return matches++ == 0;
    }

    boolean calibrates() {
        // Below this, β is 0 whichever row is left out.
        return geometric || xx > WORTHWHILE * Math.max(expectedXx / 2, expectedXx - mostOfOneRow);
    }

    int members() {
        return members;
    }

    /** Adds all its rows to the total of the group at hand. {@code values} is null if every y is 1. */
    void calibrate(Total total, int group, int[] groups, double[] weights, double @Nullable [] values) {
        double rate = rate(xx, expectedXx, members);
        double slope = slope(xy, xx, matches);
        total.addModel(rate * slope * expectedTotal, rate * expectedRows, knowsTotal);
        for (Part part : parts) {
            for (int row : part.rows) {
                double weight = weights[row];
                if (weight == 1) {
                    continue;
                }
                double y = values == null ? 1 : values[row];
                double x = knowsTotal ? y : 1;
                double influence = weight * (weight - 1) * x;
                // 1 for a row of the group and else 0, without a branch that is hard to guess.
                int own = ((groups[row] ^ group) - 1 & ~(groups[row] ^ group)) >>> 31;
                double othersXx = xx - own * influence * x;
                double others = rate(othersXx, expectedXx - influence * x * part.share, members - 1)
                        * slope(xy - own * influence * y, othersXx, matches - own);
                total.addRow(row, weight, own * y, others * part.share * x);
            }
        }
    }

    /** Makes it ready for the next group. */
    void reset() {
        matches = 0;
        xx = 0;
        xy = 0;
    }

    // How many times the geometric share really matches: pulled towards 1 by geometry, and else towards 0.
    private double rate(double matchedXx, double expected, int rows) {
        if (rows <= 0 || !(expected > 1e-9 * expectedXx) || expected == Double.POSITIVE_INFINITY) {
            return geometric ? 1 : 0;
        }
        double observed = matchedXx > 0 ? matchedXx / expected : 0;
        double rate = geometric
                ? (observed * rows + GEOMETRY_ROWS) * (1 / (rows + GEOMETRY_ROWS))
                : (observed * (rows / (rows + 1.0)) - WORTHWHILE) * (1 / (1 - WORTHWHILE));
        return rate > 0 ? rate : 0;
    }

    private double slope(double sumXy, double sumXx, int rows) {
        return knowsTotal ? 1 : rows > 0 && sumXx > 0 ? sumXy / sumXx : 0;
    }
}
