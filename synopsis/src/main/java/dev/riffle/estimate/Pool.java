package dev.riffle.estimate;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cut cells whose sample is corrected by what is known exactly of them. If their sample rows stand for 10% more than the
 * cells really hold, the estimate for the rows that match is probably too high as well, and is pulled down.
 *
 * <p>This is a regression estimator. For a group it gives β X + Σ w (y I − β x), where w is a row's weight, y its value
 * and I is 1 if it matches. X is the cells' exact total of x, and x is y where the cells know that sum, and else 1. β is
 * the share of X that is expected to match. With β = 0 this is the Horvitz–Thompson sum.
 *
 * <p>Any fixed β leaves the estimate unbiased. A β that is fitted to the sample does not quite, and would also hide each
 * row's own error, so each row's residual uses the β fitted to the others. The bias that is left is under a fifth of the
 * error with four sample rows, and falls with more; {@code PoolTest} works it out.
 */
public final class Pool {
    // Where ranges alone cut the cells, their geometry counts for this many sample rows. A small number adds the noise
    // of the fit to every estimate, and a large one corrects uneven cells slowly.
    private static final double GEOMETRY_ROWS = 60;
    // Calibration removes at most this share of the variance where fewer rows match, and would make every row a
    // residual of every group.
    private static final double WORTHWHILE = 0.1;

    // With so many matches, and no row above this share of the variance, leaving one out moves β by far less than its
    // error.
    private static final int MANY_MATCHES = 500;
    private static final double SLIGHT_SHARE = 1e-3;

    private record Part(Stretch rows, double share) {}

    private final boolean geometric;
    private final boolean knowsTotal;
    private final List<Part> parts = new ArrayList<>(2);
    private int members;
    private double expectedXx;
    private double mostOfOneRow;
    private double expectedTotal;
    private double expectedRows;

    // The sum of w x over all its rows, each by its share and its height, once it has been needed.
    private double sampledTotal = Double.NaN;

    // Sums over the matching rows of the group at hand, each weighted by its part in the variance.
    private int matches;
    private double xx;
    private double xy;
    private double weighted;
    private double plain;

    public Pool(boolean geometric, boolean knowsTotal) {
        this.geometric = geometric;
        this.knowsTotal = knowsTotal;
    }

    /** Adds a cell by its sample rows, the number of its rows that are not certain to be read, and their total of x. */
    public void addCell(CellSample sample, boolean isCount, double share, double uncertain, double total) {
        parts.add(new Part(sample.rows, share));
        members += sample.rows.uncertain();
        expectedRows += share * uncertain;
        mostOfOneRow = Math.max(
                mostOfOneRow, share * (knowsTotal && !isCount ? sample.mostInfluenceOfSquare : sample.mostInfluence));
        expectedTotal += share * total;
        expectedXx += share
                * (!knowsTotal ? sample.influence : isCount ? sample.influenceOfValues : sample.influenceOfSquares);
    }

    public boolean isGeometric() {
        return geometric;
    }

    /** Counts some of these rows, which have weights above 1, for the group at hand. Returns whether they are its first. */
    public boolean match(int[] rows, int from, int to, double[] weights, double @Nullable [] values) {
        double ofXx = 0;
        double ofXy = 0;
        double ofWeighted = 0;
        double ofPlain = 0;
        for (int i = from; i < to; i++) {
            double weight = weights[rows[i]];
            double y = values == null ? 1 : values[rows[i]];
            double influence = weight * (weight - 1) * (knowsTotal ? y : 1);
            ofXx += influence * (knowsTotal ? y : 1);
            ofXy += influence * y;
            ofWeighted += weight * y;
            ofPlain += y;
        }
        xx += ofXx;
        xy += ofXy;
        weighted += ofWeighted;
        plain += ofPlain;
        matches += to - from;
        return matches == to - from;
    }

    /** Whether one β serves all its rows for the group at hand, so that their residuals need not be listed. */
    public boolean isLarge() {
        return matches >= MANY_MATCHES && mostOfOneRow < SLIGHT_SHARE * expectedXx;
    }

    public boolean calibrates() {
        // Below this, β is 0 whichever row is left out.
        return geometric || xx > WORTHWHILE * Math.max(expectedXx / 2, expectedXx - mostOfOneRow);
    }

    public int members() {
        return members;
    }

    /** Adds all its rows to the total of the group at hand. {@code values} is null if every y is 1. A row's x counts 1 + its height times, as it did in the total of its cell. */
    public void calibrate(
            EstimatedTotal total,
            int group,
            int[] groups,
            double[] weights,
            double @Nullable [] values,
            double @Nullable [] heights) {
        double rate = rate(xx, expectedXx, members);
        double slope = slope(xy, xx, matches);
        total.addModel(rate * slope * expectedTotal, rate * expectedRows, knowsTotal);
        if (isLarge()) {
            double[] x = knowsTotal ? values : null;
            total.addRows(weighted - rate * slope * sampledTotal(weights, x, heights), plain);
            for (Part part : parts) {
                total.addResiduals(new Residuals.Even(
                        part.rows.from(), part.rows.firstCertain(), rate * slope * part.share, x, heights));
            }
            return;
        }
        for (Part part : parts) {
            for (int row = part.rows.from(); row < part.rows.firstCertain(); row++) {
                double weight = weights[row];
                double y = values == null ? 1 : values[row];
                double x = knowsTotal ? y : 1;
                double influence = weight * (weight - 1) * x;
                // 1 for a row of the group and else 0, without a branch that is hard to guess.
                int own = ((groups[row] ^ group) - 1 & ~(groups[row] ^ group)) >>> 31;
                double othersXx = xx - own * influence * x;
                double others = rate(othersXx, expectedXx - influence * x * part.share, members - 1)
                        * slope(xy - own * influence * y, othersXx, matches - own);
                total.addRow(row, weight, own * y, others * part.share * x * (heights == null ? 1 : 1 + heights[row]));
            }
        }
    }

    private double sampledTotal(double[] weights, double @Nullable [] x, double @Nullable [] heights) {
        if (Double.isNaN(sampledTotal)) {
            sampledTotal = 0;
            for (Part part : parts) {
                double sum = 0;
                for (int row = part.rows.from(); row < part.rows.firstCertain(); row++) {
                    sum += weights[row] * (x == null ? 1 : x[row]) * (heights == null ? 1 : 1 + heights[row]);
                }
                sampledTotal += part.share * sum;
            }
        }
        return sampledTotal;
    }

    /** Makes it ready for the next group. */
    public void reset() {
        matches = 0;
        xx = 0;
        xy = 0;
        weighted = 0;
        plain = 0;
    }

    /**
     * The factor that corrects the plan's guess of the share that matches; 1 leaves the guess as it is. The sample's own
     * factor is r = matched / expected, from n rows, and is noisy when n is small. So it is pulled towards a safe value:
     *
     * <ul>
     *   <li>Where only ranges cut the cells, the guess is good, and the factor is (n r + GEOMETRY_ROWS) / (n + GEOMETRY_ROWS).
     *   <li>Elsewhere the guess is only an upper limit, and the factor is (r n / (n + 1) − WORTHWHILE) / (1 − WORTHWHILE), or
     *       0 if that is negative. It rises from 0 without a jump, so a row more or less changes little.
     * </ul>
     */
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
