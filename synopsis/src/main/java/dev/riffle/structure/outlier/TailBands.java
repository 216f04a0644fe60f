package dev.riffle.structure.outlier;

import dev.riffle.block.Shelf;
import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Cells;
import dev.riffle.cell.ColumnScale;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.Moments;
import dev.riffle.definition.Shape;
import dev.riffle.row.Schema;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.structure.Structure;
import dev.riffle.structure.WaterLevel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Samples a measure's values in proportion to their size, by sign and octave. No unseen row then stands for much more
 * of a sum than any other, which is what keeps intervals honest on heavy tails.
 *
 * <p>Each period of the first index column has its own bands. An early burst of extreme values pushes the heaps'
 * cut-offs out for good, but the bands of later periods start again at threshold 1.
 */
public record TailBands(Shape shape, int measure) implements Structure {
    private static final double SHARE = 0.5;
    // Values with this ratio of errors, and this ratio of variances, get the share itself. The lighter get down to
    // half.
    private static final double USUAL_LOSS = 2;
    private static final double USUAL_GAIN = 1.5;
    private static final double MOST_NEED = 2;
    /** A period gets its share of the rows or, if that is more, this part of its share of the values' sizes, as after a burst. */
    private static final double BY_SIZE = 0.4;

    private static final int BANDS = 48;
    private static final int PERIODS = 8;
    private static final long FIRST_ROWS = 4;

    @Override
    public FamilySpec family() {
        Schema schema = shape.schema();
        List<AxisSpec> axes = new ArrayList<>();
        axes.add(new AxisSpec(new ColumnScale(measure, schema.type(measure)), BANDS, 1000, true, null));
        shape.index().stream()
                .limit(1)
                .filter(first -> first.column() != measure)
                .forEach(first -> axes.add(AxisSpec.of(schema, first, PERIODS, 1)));
        return FamilySpec.of("tails", Shelf.OUTLIER_HEAPS, schema, List.of(), axes, List.of(measure))
                .with(FamilySpec.Trait.BY_SIZE)
                .withCellWeight(3);
    }

    @Override
    public Rates allocate(Family family, Space space) {
        double usual = SHARE * space.budget() / Math.sqrt(shape.measures().size());
        long sized = family.cells().stream()
                .filter(cell -> size(cell) > 0)
                .mapToLong(Cell::rows)
                .sum();
        // An amount that has room for all these rows takes them at any scale, so it must not be most of the budget.
        double amount = Math.min(need(family, space) * usual, Math.max(usual, (double) sized / 2));
        // A young period has too few rows to judge its values by, so it gets a few on credit.
        double credit = space.budget() / 1000.0;
        Map<Long, Period> periods = new HashMap<>();
        return cell -> {
            long start = start(family, cell);
            Period period = periods.get(start);
            // Rates carried over from the period before would carry a burst's low thresholds with them.
            if (period == null
                    || family.cells().rows(cell) >= 2 * period.rows.getOrDefault(family.start(cell, 0), FIRST_ROWS)) {
                period = Period.of(family, start, amount, credit);
                periods.put(start, period);
            }
            double size = size(family.cells().get(cell));
            return size == 0 ? 0 : period.factor * size;
        };
    }

    /**
     * The factor of the share. It is high where a uniform sample's sums are much less precise than its counts, and sampling by
     * size can mend that. A task errs on the high side.
     */
    private static double need(Family family, Space space) {
        Moments all = family.cells().stream().map(cell -> cell.moments(0)).reduce(Moments.EMPTY, Moments::plus);
        double meanSize = family.cells().stream()
                        .mapToDouble(cell -> cell.moments(0).count() * size(cell))
                        .sum()
                / all.count();
        double loss = all.rootMeanSquare() / Math.abs(all.mean());
        double gain = Math.pow(all.rootMeanSquare() / meanSize, 2);
        double need = Math.min(loss / USUAL_LOSS, gain / USUAL_GAIN) * (space.partial() ? 1.5 : 1);
        return Double.isNaN(need) ? 1 : Math.max(1 / MOST_NEED, Math.min(MOST_NEED, need));
    }

    /** The rate for each unit of size in one period, and by their starts the rows that its bands had at that time. */
    private record Period(double factor, Map<Long, Long> rows) {
        static Period of(Family family, long start, double amount, double credit) {
            Cells cells = family.cells();
            List<Cell> bands = new ArrayList<>();
            Map<Long, Long> rows = new HashMap<>();
            double all = 0;
            double own = 0;
            double allSize = 0;
            double ownSize = 0;
            for (int cell = 0; cell < cells.size(); cell++) {
                double size = (double) cells.rows(cell) * size(cells.get(cell));
                all += (double) cells.rows(cell);
                allSize += size;
                if (start(family, cell) == start) {
                    own += (double) cells.rows(cell);
                    ownSize += size;
                    bands.add(cells.get(cell));
                    rows.put(family.start(cell, 0), Math.max(FIRST_ROWS, cells.rows(cell)));
                }
            }
            double share = Math.max(own / all, allSize > 0 ? BY_SIZE * ownSize / allSize : 0);
            return new Period(WaterLevel.proportional(bands, TailBands::size, Math.max(credit, amount * share)), rows);
        }
    }

    private static long start(Family family, int cell) {
        return family.spec().axes().size() == 1 ? 0 : family.start(cell, 1);
    }

    /** Of the values in a band. */
    public static double size(Cell cell) {
        double size = cell.moments(0).rootMeanSquare();
        return size < 1e150 ? size : 1e150;
    }
}
