package dev.riffle.estimate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Turns the residuals of an estimate into the distances to the ends of its interval.
 *
 * <p>The normal interval is too short when few rows match or values are skewed, because a sample that missed the large
 * rows also understates its variance V. So, as in Wilson's interval, the variance is taken at the far end: if the truth
 * is δ away, the missing rows would have added κδ to it, where κ is the typical step by which one of them moves the
 * estimate. Solving δ² = z²(V + κδ) gives the distance, and it is not 0 when nothing matched.
 *
 * <p>Not thread-safe.
 */
public final class Intervals {
    // With fewer sample rows than this to show what values are like, Student's t replaces the normal quantile.
    private static final int FEW_DONORS = 30;
    // Bounds the work of looking at donors over all groups.
    private static final int DONOR_VISITS = 200_000;
    // Donors lose their say once a group should have seen more than this many rows as extreme as theirs, and saw none.
    private static final double PLAUSIBLE_MISSES = 4;

    /** The distances from an estimate down and up to the ends of its interval. */
    public record Margins(double below, double above) {}

    private final List<SampleRow> rows;
    private final double level;
    private final double z;
    private final double[] studentQuantiles = new double[FEW_DONORS];
    private final int maxDonors;
    private final double[] errors;
    private final boolean[] marked;

    Intervals(Reading reading, double confidence, int groups) {
        rows = reading.rows();
        level = (1 + confidence) / 2;
        z = NormalDistribution.of(0, 1).inverseCumulativeProbability(level);
        maxDonors = Math.max(64, DONOR_VISITS / Math.max(1, groups));
        errors = new double[rows.size()];
        marked = new boolean[rows.size()];
    }

    double z() {
        return z;
    }

    static double margin(double z, double variance, double step) {
        double shift = z * z * step / 2;
        double margin = shift + Math.sqrt(z * z * variance + shift * shift);
        return Double.isNaN(margin) ? Double.POSITIVE_INFINITY : margin;
    }

    public Margins margins(Linear linear) {
        if (linear.terms.isEmpty()) {
            return new Margins(0, 0);
        }
        Steps residuals = residuals(linear);
        Steps own = new Steps();
        visit(
                linear.terms.stream()
                        .flatMap(term -> term.residuals().matches.stream())
                        .mapToInt(Integer::intValue),
                row -> own.add(value(linear, row), weight(row)));
        double weight = most(linear, term -> term.weight);
        int[] donors = linear.terms.stream()
                .map(term -> term.residuals().donors)
                .max(Comparator.comparingInt(all -> all.length))
                .orElseThrow();
        Steps donated = new Steps();
        int stride = 1 + donors.length / maxDonors;
        double[] beyond = new double[2];
        for (int i = 0; i < donors.length; i += stride) {
            double value = value(linear, donors[i]);
            donated.add(value, Math.min(weight, weight(donors[i])));
            beyond[0] += value > own.greatest ? 1 : 0;
            beyond[1] += value < own.least ? 1 : 0;
        }
        double positive = Math.max(own.up(), plausibility(own, beyond[0] / donated.rows) * donated.up());
        double negative = Math.max(own.down(), plausibility(own, beyond[1] / donated.rows) * donated.down());
        if (positive == 0 && negative == 0) {
            // No sample row shows what an unseen one might add, so the hard bounds of the values must stand in.
            positive = Math.max(0, extreme(linear, 1)) * Math.max(1, weight - 1);
            negative = Math.max(0, -extreme(linear, -1)) * Math.max(1, weight - 1);
        }
        double lacking = most(linear, term -> term.lacking);
        double assumed = most(linear, term -> term.assumed);
        double quantile = most(linear, term -> term.lowest == term.highest ? 0 : 1) == 0 ? z : quantile(donors.length);
        return new Margins(
                margin(
                        quantile,
                        residuals.variance,
                        Math.max(residuals.down(), step(lacking, negative, assumed, positive))),
                margin(
                        quantile,
                        residuals.variance,
                        Math.max(residuals.up(), step(lacking, positive, assumed, negative))));
    }

    // An unseen row moves the estimate one way if it matches, and the other way if it was wrongly assumed to.
    private static double step(double lacking, double ifMatching, double assumed, double ifNot) {
        return Math.max(lacking > 0 ? lacking * ifMatching : 0, assumed > 0 ? assumed * ifNot : 0);
    }

    private static double plausibility(Steps own, double shareBeyond) {
        boolean uninformed = own.up() == 0 && own.down() == 0;
        return uninformed || !(shareBeyond > 0) ? 1 : Math.min(1, Math.exp(PLAUSIBLE_MISSES - own.rows * shareBeyond));
    }

    private double quantile(int donors) {
        if (donors >= FEW_DONORS) {
            return z;
        }
        if (studentQuantiles[donors] == 0) {
            studentQuantiles[donors] = TDistribution.of(donors + 1.0).inverseCumulativeProbability(level);
        }
        return studentQuantiles[donors];
    }

    private Steps residuals(Linear linear) {
        for (Linear.Term term : linear.terms) {
            Residuals residuals = term.residuals();
            for (int i = 0; i < residuals.size; i++) {
                errors[residuals.rows[i]] += term.factor() * residuals.errors[i];
            }
        }
        Steps steps = new Steps();
        for (Linear.Term term : linear.terms) {
            for (int i = 0; i < term.residuals().size; i++) {
                int row = term.residuals().rows[i];
                steps.add(errors[row], weight(row));
                errors[row] = 0;
            }
        }
        return steps;
    }

    /** Visits each of these rows that has a weight above 1 once. */
    private void visit(IntStream places, IntConsumer visitor) {
        int[] all = places.toArray();
        for (int row : all) {
            if (!marked[row] && weight(row) > 1) {
                marked[row] = true;
                visitor.accept(row);
            }
        }
        Arrays.stream(all).forEach(row -> marked[row] = false);
    }

    private static double value(Linear linear, int row) {
        double sum = 0;
        double size = 0;
        for (Linear.Term term : linear.terms) {
            double part = term.factor() * term.residuals().value.applyAsDouble(row);
            sum += part;
            size += Math.abs(part);
        }
        // What is left when terms cancel is rounding, and would pass for variation.
        return Math.abs(sum) > 1e-12 * size ? sum : 0;
    }

    private static double extreme(Linear linear, int direction) {
        return linear.terms.stream()
                .mapToDouble(term -> term.factor()
                        * (term.factor() * direction > 0 ? term.residuals().highest : term.residuals().lowest))
                .filter(value -> !Double.isNaN(value))
                .sum();
    }

    private static double most(Linear linear, ToDoubleFunction<Residuals> property) {
        return linear.terms.stream()
                .map(Linear.Term::residuals)
                .mapToDouble(property)
                .max()
                .orElseThrow();
    }

    private double weight(int row) {
        return rows.get(row).weight();
    }

    /** The steps by which rows move an estimate, averaged in each direction by how much of the total they carry. */
    private static final class Steps {
        double rows;
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        double variance;
        private double upMass;
        private double upVariance;
        private double downMass;

        void add(double value, double weight) {
            rows++;
            least = Math.min(least, value);
            greatest = Math.max(greatest, value);
            double part = weight * (weight - 1) * value * value;
            variance += part;
            if (value > 0) {
                upMass += weight * value;
                upVariance += part;
            } else {
                downMass -= weight * value;
            }
        }

        double up() {
            return upMass > 0 ? upVariance / upMass : 0;
        }

        double down() {
            return downMass > 0 ? Math.max(0, variance - upVariance) / downMass : 0;
        }
    }
}
