package dev.riffle.cell;

import java.util.Arrays;

/**
 * What it costs to close each gap between neighbouring ranges of an axis. Closing one makes the least range that holds
 * both sides, so it costs more than any gap inside that range, and closing all gaps up to a cost leaves valid ranges.
 *
 * <p>The cost is mainly the share of rows in the new range, which tends to equal depth. Its width counts too, so that
 * quiet days stay apart and two stray timestamps do not make one range of a month that is yet to come.
 */
final class GapCosts {
    // The weight of a range's share of the axis beside its share of the rows. On the flights of docs/accuracy.md, 0
    // lowers the error of ranges by 3% but raises that of totals by time bucket by 12%; from 0.1 to 1.6, the former
    // moves by 2%.
    private static final double WIDTH_WEIGHT = 0.4;

    // Width costs at most so many average ranges, or outlying values would take all ranges. Gaps in time cost more,
    // above all the newest, which rows are yet to fill. These are by judgement: on the flights, which have no long
    // gap, four times each moves the error by 1%.
    private static final double WIDEST = 1;
    private static final double WIDEST_PAST = 3;
    private static final double WIDEST_NEW = 12;

    /** The share of the rows after which times count as new. */
    private static final double PAST = 0.9;

    private final Axis axis;
    private final Scale scale;
    private final double[] before;
    private final double[] costs;
    private final double span;
    private final boolean isTime;
    private final boolean countsWidth;

    private GapCosts(Axis axis, AxisSpec spec, double[] masses) {
        this.axis = axis;
        this.scale = spec.scale();
        double total = Arrays.stream(masses).sum();
        before = new double[masses.length + 1];
        for (int range = 0; range < masses.length; range++) {
            boolean usable = total > 0 && Double.isFinite(total);
            before[range + 1] = before[range] + (usable ? masses[range] / total : 1.0 / masses.length);
        }
        costs = new double[masses.length - 1];
        int first = axis.start(0) == Scale.NULL && masses.length > 1 ? 1 : 0;
        span = scale.valueAt(axis.end(rangeAt(first, 0.99))) - scale.valueAt(axis.start(rangeAt(first, 0.01)));
        isTime = spec.isTime();
        countsWidth = !spec.byMagnitude();
    }

    /** The cost of gap i, after range i, given the mass of each range. */
    static double[] of(Axis axis, AxisSpec spec, double[] masses) {
        GapCosts gaps = new GapCosts(axis, spec, masses);
        gaps.price(0, masses.length - 1);
        return Arrays.stream(gaps.costs).map(cost -> cost * spec.weight()).toArray();
    }

    private double price(int first, int last) {
        if (first == last) {
            return 0;
        }
        int shift = Axis.commonShift(axis.start(first), axis.start(last));
        long start = axis.start(first) & ~Axis.mask(shift);
        int gap = axis.floor(start | Axis.mask(shift - 1));
        double width = WIDTH_WEIGHT * (scale.valueAt(start | Axis.mask(shift)) - scale.valueAt(start)) / span;

        double widthLimit =
                !countsWidth ? 0 : (!isTime ? WIDEST : before[first] < PAST ? WIDEST_PAST : WIDEST_NEW) / axis.size();
        double cost = before[last + 1] - before[first] + (width >= 0 && width < widthLimit ? width : widthLimit);
        // Among equal gaps the lower, and so the older, close first.
        cost += 1e-12 * (gap + 1);
        costs[gap] = Math.max(cost, Math.max(price(first, gap), price(gap + 1, last)) * (1 + 1e-9));
        return costs[gap];
    }

    private int rangeAt(int first, double quantile) {
        double wanted = before[first] + quantile * (1 - before[first]);
        int range = first;
        while (range < costs.length && before[range + 1] < wanted) {
            range++;
        }
        return range;
    }
}
