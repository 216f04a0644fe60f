package dev.riffle.structure.kmdi;

import dev.riffle.block.Shelf;
import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.definition.IndexColumn;
import dev.riffle.definition.Shape;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.structure.Structure;
import java.util.ArrayList;
import java.util.List;

/**
 * Two index columns alone. A tree over many columns has only a few ranges on each, so a range on two of them would cut every cell
 * that it touches. A plane holds no rows; its statistics leave only the edge of such a range to the sample.
 */
public record Plane(Shape shape, List<IndexColumn> columns, double cellWeight) implements Structure {
    /** Up to here the tree alone has enough ranges. */
    private static final int MOST_COLUMNS_WITHOUT = 4;

    // A plane's cells grow with the square of its ranges, and it is of no use with fewer than a few on each axis.
    private static final int MOST_RANGES = 64;
    private static final int BUDGET_PER_PLANE = 100;

    /** Against 7 for the tree. */
    private static final double WEIGHT_PER_COLUMN = 3;

    /** One for each pair of the first index columns, as far as the budget pays for them. */
    public static List<Plane> of(Shape shape) {
        List<IndexColumn> index = shape.index();
        int columns = index.size();
        while (pairs(columns) > shape.budget() / BUDGET_PER_PLANE) {
            columns--;
        }
        List<Plane> planes = new ArrayList<>();
        for (int second = 1; second < columns && index.size() > MOST_COLUMNS_WITHOUT; second++) {
            for (int first = 0; first < second; first++) {
                planes.add(new Plane(
                        shape,
                        List.of(index.get(first), index.get(second)),
                        WEIGHT_PER_COLUMN * columns / pairs(columns)));
            }
        }
        return planes;
    }

    private static int pairs(int columns) {
        return columns * (columns - 1) / 2;
    }

    @Override
    public FamilySpec family() {
        List<AxisSpec> axes = columns.stream()
                .map(column -> AxisSpec.of(shape.schema(), column, MOST_RANGES, 1))
                .toList();
        return FamilySpec.of("plane", Shelf.SECTION_RESERVOIRS, shape.schema(), List.of(), axes, shape.measures())
                .withCellWeight(cellWeight)
                .with(FamilySpec.Trait.ROWLESS)
                .with(FamilySpec.Trait.OPTIONAL);
    }

    @Override
    public Rates allocate(Family family, Space space) {
        return cell -> 0;
    }
}
