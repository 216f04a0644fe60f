package dev.riffle.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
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

    private static final int ENOUGH_MATCHES = 2000;
    // Donors lose their say once a group should have seen more than this many rows as extreme as theirs, and saw none.
    private static final double PLAUSIBLE_MISSES = 4;

    /** The distances from an estimate down and up to the ends of its interval. */
    public record Margins(double below, double above) {}

    private final double[] weights;
    private final double level;
    private final double z;
    private final double[] studentQuantiles = new double[FEW_DONORS];
    private final int maxDonors;
    private double[] errors = {};

    Intervals(double[] weights, double confidence, int groups) {
        this.weights = weights;
        level = (1 + confidence) / 2;
        z = NormalDistribution.of(0, 1).inverseCumulativeProbability(level);
        maxDonors = Math.max(64, DONOR_VISITS / Math.max(1, groups));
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
        Linear.Term[] terms = linear.terms.toArray(Linear.Term[]::new);
        Steps residuals = residuals(terms);
        Steps own = new Steps();
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (int row : matches(terms)) {
            if (weights[row] != 1) {
                double value = value(terms, row);
                own.add(value, weights[row]);
                least = value < least ? value : least;
                greatest = value > greatest ? value : greatest;
            }
        }
        double weight = most(linear, term -> term.weight);
        int[] donors = {};
        for (Linear.Term term : terms) {
            donors = term.residuals().donors.length > donors.length ? term.residuals().donors : donors;
        }
        Steps donated = new Steps();
        int stride = 1 + donors.length / maxDonors;
        double[] beyond = new double[2];
        // So many matches of its own show a group's values at least as well.
        boolean needsDonors = own.rows < ENOUGH_MATCHES || (own.up() == 0 && own.down() == 0);
        for (int i = 0; i < donors.length && needsDonors; i += stride) {
            double value = value(terms, donors[i]);
            donated.add(value, weight < weights[donors[i]] ? weight : weights[donors[i]]);
            beyond[0] += value > greatest ? 1 : 0;
            beyond[1] += value < least ? 1 : 0;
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

    private Steps residuals(Linear.Term[] terms) {
        Steps steps = new Steps();
        Residuals first = terms[0].residuals();
        if (terms.length == 1) {
            for (int i = 0; i < first.size; i++) {
                steps.add(terms[0].factor() * first.errors[i], weights[first.rows[i]]);
            }
            return steps;
        }
        errors = errors.length == 0 ? new double[weights.length] : errors;
        for (Linear.Term term : terms) {
            Residuals residuals = term.residuals();
            for (int i = 0; i < residuals.size; i++) {
                errors[residuals.rows[i]] += term.factor() * residuals.errors[i];
            }
        }
        for (Linear.Term term : terms) {
            for (int i = 0; i < term.residuals().size; i++) {
                int row = term.residuals().rows[i];
                if (errors[row] != 0) {
                    steps.add(errors[row], weights[row]);
                    errors[row] = 0;
                }
            }
        }
        return steps;
    }

    /** The rows that match for any term, each once. */
    private static int[] matches(Linear.Term[] terms) {
        int[] first = terms[0].residuals().matches;
        for (Linear.Term term : terms) {
            if (term.residuals().matches != first) {
                BitSet rows = new BitSet();
                Arrays.stream(terms)
                        .flatMapToInt(each -> Arrays.stream(each.residuals().matches))
                        .forEach(rows::set);
                return rows.stream().toArray();
            }
        }
        return first;
    }

    private static double value(Linear.Term[] terms, int row) {
        if (terms.length == 1) {
            return terms[0].factor() * terms[0].residuals().value(row);
        }
        double sum = 0;
        double size = 0;
        for (Linear.Term term : terms) {
            double part = term.factor() * term.residuals().value(row);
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
        double most = Double.NEGATIVE_INFINITY;
        for (Linear.Term term : linear.terms) {
            most = Math.max(most, property.applyAsDouble(term.residuals()));
        }
        return most;
    }

    /** The steps by which rows move an estimate, averaged in each direction by how much of the total they carry. */
    private static final class Steps {
        double rows;
        double variance;
        private double upMass;
        private double upVariance;
        private double downMass;

        void add(double value, double weight) {
            rows++;
            double influence = weight * (weight - 1);
            // The value if it is positive and else 0, without a branch that is hard to guess.
            double up = (value + Math.abs(value)) / 2;
            variance += influence * value * value;
            upMass += weight * up;
            upVariance += influence * up * up;
            downMass += weight * (up - value);
        }

        double up() {
            return upMass > 0 ? upVariance / upMass : 0;
        }

        double down() {
            return downMass > 0 ? Math.max(0, variance - upVariance) / downMass : 0;
        }
    }
}
