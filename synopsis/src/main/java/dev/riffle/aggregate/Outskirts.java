package dev.riffle.aggregate;

import dev.riffle.estimate.Intervals;
import dev.riffle.expression.Range;
import dev.riffle.row.Values;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a percentile on a side where its interval runs past all the values that were seen. It cannot lie beyond a value
 * that too few rows exceed. Outliers are all known, the bounds of cells limit the rest, and tail bands would have shown
 * large values.
 */
final class Outskirts {
    /** So many rows that were seen and what they stand for, and so many that may lie as far out and were not read. */
    private record Mark(long seen, double estimated, double variance, long unseen) {
        Mark plus(Mark other) {
            return new Mark(
                    seen + other.seen, estimated + other.estimated, variance + other.variance, unseen + other.unseen);
        }
    }

    private final Evidence evidence;
    private final OutputGroup group;
    private final Intervals intervals;

    Outskirts(Evidence evidence, OutputGroup group, Intervals intervals) {
        this.evidence = evidence;
        this.group = group;
        this.intervals = intervals;
    }

    /** The upper or the lower end, or null if nothing bounds it. */
    @Nullable
    Object end(boolean upper) {
        Comparator<Object> inward =
                (first, second) -> upper ? Values.compare(second, first) : Values.compare(first, second);
        NavigableMap<Object, Mark> marks = new TreeMap<>(inward);
        Evidence.Share share = evidence.share(group);
        share.constants().forEach((value, rows) -> marks.merge(value, new Mark(rows, (double) rows, 0, 0), Mark::plus));
        for (int row : share.matches()) {
            double weight = evidence.weight(row);
            marks.merge(evidence.argument.value(row), new Mark(1, weight, weight * (weight - 1), 0), Mark::plus);
        }
        Mark beyond = new Mark(0, 0, 0, 0);
        for (Evidence.Open open : group.zones.stream()
                .flatMap(zone -> evidence.cells(zone).stream())
                .toList()) {
            Object bound = upper
                    ? open.unseen().values().high()
                    : open.unseen().values().low();
            Mark unread = new Mark(0, 0, 0, open.unseen().rows());
            if (bound == null) {
                beyond = beyond.plus(unread);
            } else {
                marks.merge(bound, unread, Mark::plus);
            }
        }
        double outside = upper
                ? 1 - evidence.percentile().share()
                : evidence.percentile().share();
        // The group has at least so many values further out than its percentile, however that is rounded.
        double room = Math.max(
                0,
                Math.floor(outside
                        * (double) (SampledSize.of(evidence, group, intervals).least() - 1)
                        * (1 - 1e-12)));
        Object end = null;
        for (Map.Entry<Object, Mark> mark : marks.entrySet()) {
            if ((double) (beyond.seen + beyond.unseen) > room
                    && beyond.estimated
                                    + Intervals.margin(
                                            intervals.z(), beyond.variance, weightBeyond(mark.getKey(), upper))
                            > room) {
                break;
            }
            end = mark.getKey();
            beyond = beyond.plus(mark.getValue());
        }
        return end;
    }

    /** The highest weight that a row beyond this value would have had. */
    private double weightBeyond(Object value, boolean upper) {
        Range range = new Range(upper ? value : null, upper ? null : value, true, false);
        double threshold = evidence.grouping().plan().eras().stream()
                .mapToDouble(era -> era.leastThresholdBySize(evidence.call().column(), range))
                .min()
                .orElse(0);
        return Math.min(
                evidence.unseen(group).weight(),
                1 / threshold / Math.min(1, evidence.grouping().reading().depth()));
    }
}
