package dev.riffle.structure.strata;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.Moments;
import dev.riffle.cell.Stats;
import dev.riffle.cell.Tracked;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A stratum, or several strata taken together.
 *
 * @param values for each strata column, its value or {@link #ANY}
 * @param measures the moments of each measure
 */
public record Group(List<@Nullable Object> values, long rows, List<Moments> measures) {
    /** Stands for a column that the grouping leaves out. */
    static final Object ANY = new Object();

    /** The stratum that these cells of one group make up. */
    public static Group of(Family family, List<Cell> cells) {
        Tracked tracked = family.spec().tracked();
        Stats stats = new Stats(tracked);
        cells.forEach(cell -> stats.merge(cell.stats()));
        List<@Nullable Object> values = new ArrayList<>();
        family.groups()
                .forEach(column -> values.add(family.range(cells.get(0), column).low()));
        return new Group(values, cells.stream().mapToLong(Cell::rows).sum(), of(values, stats, tracked).measures);
    }

    public static Group of(List<@Nullable Object> values, Stats stats, Tracked tracked) {
        return new Group(
                values,
                stats.rows(),
                IntStream.range(0, tracked.measures()).mapToObj(stats::moments).toList());
    }

    /** The sum over the measures of σ / |μ|, or of σ where the mean is within [-1, 1]. */
    double rsd() {
        return IntStream.range(0, measures.size())
                .mapToDouble(measure -> relative(measures.get(measure), measure))
                .sum();
    }

    /** The relative standard error of the mean of a simple random sample of this size; 1 if the sample is empty. */
    public double rse(double sampleRows) {
        return rse(sampleRows, new Group(values, 0, Collections.nCopies(measures.size(), Moments.EMPTY)));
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

    /** This group as a member of the grouping by the columns whose bits are set. */
    Group under(int grouping) {
        List<@Nullable Object> kept = new ArrayList<>(values);
        for (int column = 0; column < kept.size(); column++) {
            if ((grouping & (1 << column)) == 0) {
                kept.set(column, ANY);
            }
        }
        return new Group(kept, rows, measures);
    }

    Group plus(Group other) {
        List<Moments> both = IntStream.range(0, measures.size())
                .mapToObj(measure -> measures.get(measure).plus(other.measures.get(measure)))
                .toList();
        return new Group(values, rows + other.rows, both);
    }
}
