package dev.riffle.structure.outlier;

import dev.riffle.block.Shelf;
import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Cell;
import dev.riffle.cell.ColumnScale;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.definition.Shape;
import dev.riffle.row.Schema;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.structure.Structure;
import dev.riffle.structure.WaterLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Samples a measure's values in proportion to their size, by sign and octave. No unseen row then stands for much more
 * of a sum than any other, which is what keeps intervals honest on heavy tails.
 *
 * <p>Each period of the first index column has its own bands. An early burst of extreme values pushes the heaps'
 * cut-offs out for good, but the bands of later periods start again at threshold 1.
 */
public record TailBands(Shape shape, int measure) implements Structure {
    private static final double SHARE = 0.5;
    private static final int BANDS = 48;
    private static final int PERIODS = 8;

    @Override
    public FamilySpec family() {
        Schema schema = shape.schema();
        List<AxisSpec> axes = new ArrayList<>();
        axes.add(new AxisSpec(new ColumnScale(measure, schema.type(measure)), BANDS, 1000, true));
        shape.index().stream()
                .limit(1)
                .filter(first -> first.column() != measure)
                .forEach(first -> axes.add(AxisSpec.of(schema, first, PERIODS, 1)));
        return FamilySpec.of("tails", Shelf.OUTLIERS, schema, List.of(), axes, List.of(measure));
    }

    @Override
    public Rates allocate(Family family, Space space) {
        double amount = SHARE * space.budget() / Math.sqrt(shape.measures().size());
        // A young period has too few rows to judge its values by, so it gets a few on credit.
        double credit = space.budget() / 1000.0;
        Map<Long, List<Cell>> periods =
                family.cells().stream().collect(Collectors.groupingBy(cell -> period(family, cell)));
        TreeMap<Long, Double> factors = new TreeMap<>();
        periods.forEach((period, cells) -> {
            long rows = cells.stream().mapToLong(Cell::rows).sum();
            factors.put(
                    period,
                    WaterLevel.proportional(cells, TailBands::size, Math.max(credit, amount * rows / space.rows())));
        });
        return cell -> {
            long period = period(family, cell);
            Map.Entry<Long, Double> nearest =
                    Objects.requireNonNullElse(factors.floorEntry(period), factors.firstEntry());
            double rate = size(cell) == 0 ? 0 : nearest.getValue() * size(cell);
            return nearest.getKey() == period ? rate : Math.max(rate, credit / (double) cell.rows());
        };
    }

    private static long period(Family family, Cell cell) {
        return family.spec().axes().size() == 1 ? 0 : cell.key().start(1);
    }

    private static double size(Cell cell) {
        double size = cell.stats().moments(0).rootMeanSquare();
        return size < 1e150 ? size : 1e150;
    }
}
