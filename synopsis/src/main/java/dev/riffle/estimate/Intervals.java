package dev.riffle.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Works out how far an estimate's interval reaches on each side.
 *
 * <p>The usual interval is the estimate ± z√V, with the variance V taken from the sample. It is too short when few rows
 * match or values are skewed: a sample that missed the large rows gives both too low an estimate and too low a V. So
 * each side is made long enough for the variance that the missed rows would have added, as in Wilson's interval.
 *
 * <p>Let κ be the <em>step</em>: how far one more sample row typically moves the estimate to that side. If the truth is
 * δ away, about δ / κ rows were missed, and each would have added κ² to V. The side's length therefore solves
 * δ² = z²(V + κδ), which is above 0 even when nothing matched.
 *
 * <p>κ comes from the rows that matched. Where they are few it also comes from <em>donors</em>: other sample rows of the
 * same cells, which show what values are like there.
 *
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
    public record Margins(double below, double above) {
        /** For an interval that is as wide as its limits. */
        public static final Margins UNBOUNDED = new Margins(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    private final double[] weights;
    private final RowSums sums;
    private final IdentityHashMap<int[], Donors> gathered = new IdentityHashMap<>();
    private final double level;
    private final double z;
    private final double[] studentQuantiles = new double[FEW_DONORS];
    private final int maxDonors;

    public Intervals(double[] weights, double confidence, int groups) {
        this.weights = weights;
        sums = new RowSums(weights);
        level = (1 + confidence) / 2;
        z = NormalDistribution.of(0, 1).inverseCumulativeProbability(level);
        maxDonors = Math.max(64, DONOR_VISITS / Math.max(1, groups));
    }

    public double z() {
        return z;
    }

    /** The chance with which the truth may lie beyond each end. */
    public double tail() {
        return 1 - level;
    }

    public static double margin(double z, double variance, double step) {
        double shift = z * z * step / 2;
        double margin = shift + Math.sqrt(z * z * variance + shift * shift);
        return Double.isNaN(margin) ? Double.POSITIVE_INFINITY : margin;
    }

    public Margins margins(Linear linear) {
        if (linear.terms.length == 0) {
            return new Margins(0, 0);
        }
        Linear.Term[] terms = linear.terms;
        Steps residuals = sums.residuals(terms);
        Steps own = sums.values(terms, matches(terms));
        double weight = most(linear, term -> term.weight);
        int[] donors = {};
        for (Linear.Term term : terms) {
            donors = term.residuals().donors.length > donors.length ? term.residuals().donors : donors;
        }
        // So many matches of its own show a group's values at least as well.
        boolean needsDonors = own.rows < ENOUGH_MATCHES || (own.up() == 0 && own.down() == 0);
        Donors.Donated donated = !needsDonors || donors.length == 0
                ? Donors.Donated.NOTHING
                : gathered.computeIfAbsent(donors, all -> new Donors(all, maxDonors, weights))
                        .to(terms, weight, own);
        double positive = Math.max(own.up(), plausibility(own, donated.shareAbove()) * donated.up());
        double negative = Math.max(own.down(), plausibility(own, donated.shareBelow()) * donated.down());
        if (positive == 0 && negative == 0) {
            // No sample row shows what an unseen one might add, so the hard bounds of the values must stand in.
            positive = Math.max(0, extreme(linear, 1)) * Math.max(1, weight - 1);
            negative = Math.max(0, -extreme(linear, -1)) * Math.max(1, weight - 1);
        }
        double lacking = most(linear, term -> term.lacking);
        double assumed = most(linear, term -> term.assumed);
        double quantile = most(linear, term -> term.lowest == term.highest ? 0 : 1) == 0 ? z : quantile(donors.length);
        double left = most(linear, term -> term.unexplained);
        double below = margin(
                quantile,
                residuals.variance,
                Math.max(residuals.down(), left * step(lacking, negative, assumed, positive)));
        double above = margin(
                quantile,
                residuals.variance,
                Math.max(residuals.up(), left * step(lacking, positive, assumed, negative)));
        return new Margins(Math.hypot(below, hidden(terms, -1)), Math.hypot(above, hidden(terms, 1)));
    }

    private static double hidden(Linear.Term[] terms, int direction) {
        double sum = 0;
        for (Linear.Term term : terms) {
            Margins hidden = term.residuals().hidden;
            sum += Math.abs(term.factor()) * (term.factor() * direction > 0 ? hidden.above : hidden.below);
        }
        return sum;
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

    private static double extreme(Linear linear, int direction) {
        return Arrays.stream(linear.terms)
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
}
