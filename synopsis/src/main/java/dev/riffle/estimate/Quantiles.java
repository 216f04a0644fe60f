package dev.riffle.estimate;

import dev.riffle.cell.Histogram.Bucket;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * What histograms say of a percentile.
 *
 * @param certain the buckets of values that are all in the group
 * @param possible those of further values, of which any may be
 */
public record Quantiles(List<Bucket> certain, List<Bucket> possible) {
    /** The percentile of the certain values and a share of each bucket of the others, from the middles of their buckets. */
    public double estimate(Percentile percentile, double share, Figure.Limits limits) {
        List<Mass> masses = masses(bucket -> limits.clip(bucket.low()) / 2 + limits.clip(bucket.high()) / 2, share);
        double rank = percentile.rank(masses.stream().mapToDouble(Mass::rows).sum());
        return percentile.discrete() ? at(masses, rank) : between(masses, rank);
    }

    /** What the percentile certainly lies within, if the group has at least so many values. They are equal if it is known. */
    public Figure.Limits limits(Percentile percentile, long values) {
        double fraction = percentile.share();
        double rank = percentile.rank((double) rows(certain));
        double low = possible.isEmpty()
                ? between(masses(Bucket::low, 1), rank)
                : least(masses(Bucket::low, 1), fraction, values);
        double high = possible.isEmpty()
                ? between(masses(Bucket::high, 1), rank)
                : 0 - least(masses(bucket -> -bucket.high(), 1), 1 - fraction, values);
        // Another way to interpolate rounds otherwise.
        return low == high
                ? new Figure.Limits(low, high, false)
                : new Figure.Limits(low - 1e-12 * Math.abs(low), high + 1e-12 * Math.abs(high), false);
    }

    public static long rows(List<Bucket> buckets) {
        return buckets.stream().mapToLong(Bucket::rows).sum();
    }

    private record Mass(double value, double rows, boolean isCertain) {}

    // The percentile is lowest if the possible values that are in the group are the lowest ones. Taking more of them
    // lowers it as long as they lie below it, and the group's size may force some more.
    private double least(List<Mass> all, double fraction, long values) {

        double size = (double) rows(certain);
        double below = 0;
        for (Mass mass : all) {
            size += mass.isCertain ? 0 : mass.rows;
            below += mass.rows;
            // The lower of the two values between which it lies has this rank.
            if (below > Math.floor(fraction * (Math.max(size, (double) values) - 1) * (1 - 1e-12))) {
                return mass.value;
            }
        }
        return all.get(all.size() - 1).value;
    }

    private List<Mass> masses(ToDoubleFunction<Bucket> value, double share) {
        return Stream.concat(
                        certain.stream()
                                .map(bucket -> new Mass(value.applyAsDouble(bucket), (double) bucket.rows(), true)),
                        possible.stream()
                                .map(bucket ->
                                        new Mass(value.applyAsDouble(bucket), share * (double) bucket.rows(), false)))
                .filter(mass -> mass.rows > 0)
                .sorted(Comparator.comparingDouble(Mass::value))
                .toList();
    }

    private static double between(List<Mass> masses, double rank) {
        double below = at(masses, Math.floor(rank));
        double above = at(masses, Math.ceil(rank));
        double part = rank - Math.floor(rank);
        return below == above ? below : below * (1 - part) + above * part;
    }

    private static double at(List<Mass> masses, double rank) {
        double passed = 0;
        for (Mass mass : masses) {
            passed += mass.rows;
            if (passed > rank) {
                return mass.value;
            }
        }
        return masses.get(masses.size() - 1).value;
    }
}
