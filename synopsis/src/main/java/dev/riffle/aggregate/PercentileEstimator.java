package dev.riffle.aggregate;

import dev.riffle.estimate.Figure;
import dev.riffle.estimate.Intervals;
import dev.riffle.estimate.Percentile;
import dev.riffle.estimate.Unseen;
import dev.riffle.row.Type;

/** PERCENTILE_CONT of the weighted values. */
record PercentileEstimator(Evidence evidence, Intervals intervals) implements Estimator {
    @Override
    public Figure of(OutputGroup group) {
        Unseen unseen = evidence.unseen(group);
        int support = evidence.share(group).matches().length;
        WeightedValues values = new WeightedValues(
                evidence, group, constant -> ((Number) constant).doubleValue(), evidence.argument::number);
        if (values.total() == 0) {
            return unseen.rows() == 0 ? Figure.exact(null, 0) : Figure.unknown(Figure.Limits.of(unseen.values(), true));
        }
        Percentile percentile = evidence.percentile();
        double rank = percentile.rank(values.total());
        double below = values.at(Math.floor(rank));
        double between = rank - Math.floor(rank);
        double value = between == 0 ? below : below * (1 - between) + values.at(Math.floor(rank) + 1) * between;
        if (unseen.rows() == 0) {
            return Figure.exact(value, support);
        }

        WeightedValues.Ends ends = values.around(
                value,
                percentile,
                Unseen.low(unseen.values()) < value,
                Unseen.high(unseen.values()) > value,
                intervals.z());
        Outskirts outskirts = new Outskirts(evidence, group, intervals);
        double low = Double.isInfinite(ends.low()) && outskirts.end(false) instanceof Number end
                ? Math.min(value, end.doubleValue())
                : ends.low();
        double high = Double.isInfinite(ends.high()) && outskirts.end(true) instanceof Number end
                ? Math.max(value, end.doubleValue())
                : ends.high();
        Intervals.Margins margins = new Intervals.Margins(value - low, high - value);
        Figure.Limits limits = Figure.Limits.of(Unseen.hull(evidence.seen(group).range(), unseen.values()), false);
        return Figure.within(limits, Type.DOUBLE, value, margins, support, null);
    }
}
