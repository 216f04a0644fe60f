package dev.riffle.aggregate;

import dev.riffle.estimate.Figure;
import dev.riffle.estimate.Intervals;
import dev.riffle.estimate.Percentile;
import dev.riffle.estimate.Unseen;
import dev.riffle.expression.Range;
import dev.riffle.row.Values;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** PERCENTILE_DISC. Each value stands as its place among the distinct values, so any type serves and none is rounded. */
record DiscretePercentileEstimator(Evidence evidence, Intervals intervals) implements Estimator {
    @Override
    public Figure of(OutputGroup group) {
        Evidence.Share share = evidence.share(group);
        Range unseen = evidence.unseen(group).values();
        boolean isWhole = evidence.unseen(group).rows() == 0;
        List<Object> distinct = Stream.concat(
                        share.constants().keySet().stream(),
                        Arrays.stream(share.matches()).mapToObj(evidence.argument::value))
                .distinct()
                .sorted(Values::compare)
                .toList();
        if (distinct.isEmpty()) {
            return isWhole
                    ? Figure.exact(null, 0)
                    : new Figure(null, new Range(unseen.low(), unseen.high(), true, true), false, 0, null);
        }
        WeightedValues places = new WeightedValues(
                evidence,
                group,
                constant -> place(distinct, constant),
                row -> place(distinct, evidence.argument.value(row)));
        Percentile percentile = evidence.percentile();
        double place = places.at(percentile.rank(places.total()));
        Object value = distinct.get((int) place);
        Range all = Unseen.hull(evidence.seen(group).range(), unseen);
        if (isWhole || all.isConstant()) {
            return Figure.exact(Values.canonical(value), share.matches().length);
        }

        Object least = unseen.low();
        Object greatest = unseen.high();
        WeightedValues.Ends ends = places.around(
                place,
                percentile,
                least == null || Values.compare(least, value) < 0,
                greatest == null || Values.compare(greatest, value) > 0,
                intervals.z());
        Outskirts outskirts = new Outskirts(evidence, group, intervals);
        Range interval = Unseen.hull(
                Range.of(value),
                new Range(
                        Double.isFinite(ends.low()) ? distinct.get((int) ends.low()) : outskirts.end(false),
                        Double.isFinite(ends.high()) ? distinct.get((int) ends.high()) : outskirts.end(true),
                        true,
                        false));
        return new Figure(Values.canonical(value), interval, false, share.matches().length, null);
    }

    private static int place(List<Object> distinct, Object value) {
        return Collections.binarySearch(distinct, value, Values::compare);
    }
}
