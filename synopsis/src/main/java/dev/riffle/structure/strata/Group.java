package dev.riffle.structure.strata;

import dev.riffle.cell.Moments;
import dev.riffle.cell.Stats;
import dev.riffle.cell.Tracked;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stratum, or several strata taken together.
 *
 * @param measures the moments of each measure
 */
public record Group(long rows, List<Moments> measures) {
    public static Group of(Stats stats, Tracked tracked) {
        return new Group(
                stats.rows(),
                IntStream.range(0, tracked.measures()).mapToObj(stats::moments).toList());
    }

    /** The sum over the measures of σ / |μ|, or of σ where the mean is within [-1, 1]. */
    double rsd() {
        double sum = 0;
        for (int measure = 0; measure < measures.size(); measure++) {
            sum += relative(measures.get(measure), measure);
        }
        return sum;
    }

    /** The relative standard error of the mean of a simple random sample of this size; 1 if the sample is empty. */
    public double rse(double sampleRows) {
        return rse(sampleRows, new Group(0, Collections.nCopies(measures.size(), Moments.EMPTY)));
    }

    /** The same when some rows, such as outliers, are held for certain and the sample is of the others. */
    public double rse(double sampleRows, Group certain) {
        double others = (double) (rows - certain.rows);
        if (others == 0 || sampleRows == 0) {
            return others == 0 ? 0 : 1;
        }
        double rsd = IntStream.range(0, measures.size())
                .mapToDouble(measure -> relative(measures.get(measure).minus(certain.measures.get(measure)), measure))
                .sum();
        return rsd * others / (double) rows * Math.sqrt(Math.max(0, 1 / sampleRows - 1 / others));
    }

    private double relative(Moments spread, int measure) {
        double relative =
                spread.deviation() / Math.max(1, Math.abs(measures.get(measure).mean()));
        return Double.isFinite(relative) ? relative : 0;
    }
}
