package dev.riffle.aggregate;

import static java.util.Objects.requireNonNull;

import dev.riffle.estimate.EstimatedTotal;
import dev.riffle.estimate.Figure;
import dev.riffle.estimate.Intervals;
import dev.riffle.estimate.Linear;
import dev.riffle.estimate.Unseen;
import dev.riffle.row.Type;
import dev.riffle.sql.Aggregate;
import org.jspecify.annotations.Nullable;

/** COUNT, SUM, and AVG as their ratio. */
final class SumEstimator implements Estimator {
    private final Evidence evidence;
    private final Intervals intervals;
    private final Type type;
    private final @Nullable Calibration counts;
    private final @Nullable Calibration sums;

    SumEstimator(Evidence evidence, Intervals intervals) {
        this.evidence = evidence;
        this.intervals = intervals;
        this.type = evidence.call().aggregate().type();
        this.counts = evidence.call().kind() == Aggregate.Kind.SUM ? null : new Calibration(evidence, intervals, true);
        this.sums = evidence.call().kind() == Aggregate.Kind.COUNT ? null : new Calibration(evidence, intervals, false);
    }

    @Override
    public Figure of(OutputGroup group) {
        CertainValues seen = evidence.seen(group);
        Unseen unseen = evidence.unseen(group);
        int support = evidence.share(group).matches().length;
        if (sums == null) {
            return count(group, seen, unseen, support);
        }
        boolean real = evidence.call().argument().type().kind() == Type.Kind.DOUBLE;
        if (counts == null) {
            if (unseen.rows() == 0) {
                return Figure.exact(
                        seen.count() == 0
                                ? null
                                : real ? (Object) seen.sum() : seen.decimalSum().setScale(type.scale()),
                        support);
            }
            EstimatedTotal sum = sums.of(group, unseen);
            Figure.Limits limits =
                    new Figure.Limits(seen.sum() + unseen.sumLow(), seen.sum() + unseen.sumHigh(), seen.count() == 0);
            return Figure.within(limits, type, sum.value(), intervals.margins(sum.error()), support, sum.error());
        }
        if (unseen.rows() == 0) {
            return Figure.exact(seen.count() == 0 ? null : Double.valueOf(seen.sum() / (double) seen.count()), support);
        }
        return average(counts.of(group, unseen), sums.of(group, unseen), seen, unseen, support);
    }

    private Figure count(OutputGroup group, CertainValues seen, Unseen unseen, int support) {
        Aggregate aggregate = evidence.call().aggregate();
        // Only groups that are known to have a row are listed.
        boolean hasRow = !group.key.isEmpty() && aggregate.argument() == null && aggregate.filter() == null;
        long least = Math.max(seen.count(), hasRow ? 1 : 0);
        long most = seen.count() + unseen.rows();
        if (least == most) {
            return Figure.exact(least, support);
        }
        EstimatedTotal count = requireNonNull(counts).of(group, unseen);
        Figure.Limits limits = new Figure.Limits((double) least, (double) most, false);
        return Figure.within(limits, type, count.value(), intervals.margins(count.error()), support, count.error());
    }

    private Figure average(EstimatedTotal count, EstimatedTotal sum, CertainValues seen, Unseen unseen, int support) {
        Figure.Limits limits = averageLimits(seen, unseen);
        // Calibration gives some rows negative weights, and a count that they may have brought near 0 is no divisor.
        boolean shaky = count.isCalibrated()
                && count.value() < intervals.margins(count.error()).below();
        double rows = shaky ? count.steady() : count.value();
        if (!(rows > 0) || (seen.count() == 0 && !sum.isCalibrated())) {
            return Figure.unknown(limits);
        }
        double mean = limits.clip((shaky ? sum.steady() : sum.value()) / rows);
        Linear error = sum.error().plus(count.error().times(-mean)).times(1 / rows);
        return Figure.within(limits, type, mean, intervals.margins(error), support, error);
    }

    // The mean moves furthest when every unseen row matches and has the most extreme value.
    private static Figure.Limits averageLimits(CertainValues seen, Unseen unseen) {
        if (seen.count() == 0) {
            return Figure.Limits.of(unseen.values(), true);
        }
        double mean = seen.sum() / (double) seen.count();
        double share = unseen.rows() / (double) (seen.count() + unseen.rows());
        return new Figure.Limits(
                mean + share * Math.min(0, Unseen.low(unseen.values()) - mean),
                mean + share * Math.max(0, Unseen.high(unseen.values()) - mean),
                false);
    }
}
