package dev.riffle.aggregate;

import dev.riffle.estimate.Intervals;
import dev.riffle.plan.Plan;
import dev.riffle.synopsis.Octaves;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The values of a column that is no measure which are far larger than any in the sample, by its eras' {@link Octaves}. Nothing
 * in the sample shows them, so an interval has to reach as far as those of them that may match.
 */
final class HiddenValues {
    /** Had the sample been due more of them than this and got none, they lie in other cells. */
    private static final double PLAUSIBLE_MISSES = 5;

    /** The steps of an interval allow for values up to this many times the largest that was seen. */
    private static final double MARGIN = 2;

    private final List<Octaves.Band> above;
    private final List<Octaves.Band> below;
    private final Intervals intervals;

    HiddenValues(Evidence evidence, Intervals intervals) {
        this.intervals = intervals;
        int column = evidence.call().column();
        boolean hasOctaves = evidence.grouping().plan().eras().stream()
                .anyMatch(era -> era.stored().sketches().octaves(column).isPresent());
        double largest = 0;
        for (int i = 0; hasOctaves && i < evidence.donors().length; i++) {
            largest = Math.max(largest, Math.abs(evidence.argument.number(evidence.donors()[i])));
        }
        this.above = hasOctaves ? bands(evidence, MARGIN * largest, false) : List.of();
        this.below = hasOctaves ? bands(evidence, MARGIN * largest, true) : List.of();
    }

    boolean exist() {
        return !above.isEmpty() || !below.isEmpty();
    }

    /** How far they may move a sum of so many rows that were not read. */
    Intervals.Margins among(double rows) {
        return new Intervals.Margins(reach(below, rows), reach(above, rows));
    }

    /** Their number is Poisson's. The highest are left out as long as the interval may miss them. */
    private double reach(List<Octaves.Band> bands, double rows) {
        double count = 0;
        double mean = 0;
        double variance = 0;
        double largest = 0;
        for (Octaves.Band band : bands) {
            double expected = band.share() * rows;
            count += expected;
            if (count > intervals.tail()) {
                double size = Math.sqrt(2) * band.low();
                largest = Math.max(largest, size);
                mean += expected * size;
                variance += expected * size * size;
            }
        }
        return Math.max(largest, mean + intervals.z() * Math.sqrt(variance));
    }

    private static List<Octaves.Band> bands(Evidence evidence, double beyond, boolean negative) {
        Plan plan = evidence.grouping().plan();
        int column = evidence.call().column();
        double cutRows = (double) plan.cutRows();
        Map<Double, Double> shares = new TreeMap<>(Comparator.reverseOrder());
        for (int era = 0; era < plan.eras().size(); era++) {
            double part = (double) plan.choices().get(era).cut().stream()
                            .mapToLong(slice -> slice.cell.rows())
                            .sum()
                    / cutRows;
            plan.eras()
                    .get(era)
                    .stored()
                    .sketches()
                    .octaves(column)
                    .ifPresent(octaves -> octaves.beyond(beyond, negative)
                            .forEach(band -> shares.merge(band.low(), part * band.share(), Double::sum)));
        }
        double due = evidence.donors().length
                * shares.values().stream().mapToDouble(Double::doubleValue).sum();
        double plausibility = Math.min(1, Math.exp(PLAUSIBLE_MISSES - due));
        return shares.entrySet().stream()
                .map(band -> new Octaves.Band(band.getKey(), plausibility * band.getValue()))
                .toList();
    }
}
