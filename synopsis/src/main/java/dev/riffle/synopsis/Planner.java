package dev.riffle.synopsis;

import static java.util.Objects.requireNonNull;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.Threshold;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.structure.outlier.OutlierHeaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Scales the rates of all structures together until their union fits the budget.
 *
 * <p>Each held row has a least scale at which some cell would keep it. With a budget of k rows, the scale is the
 * (k + 1)-th least of these. It is thus set by a row that is dropped, and no held row's draw decides its own threshold.
 */
final class Planner {
    private Planner() {}

    /** Lowers thresholds and widens cut-offs so that at most the budget of these rows, all held now, stay held. */
    static void thin(Layout layout, List<Family> families, Placement rows, int budget) {
        Space space =
                new Space(budget, families.get(0).cells().iterator().next().rows(), false);
        releaseOutliers(families, rows, space);
        for (int family = 0; family < families.size(); family++) {
            Rates rates = layout.allocate(family, families.get(family), space);
            families.get(family).cells().forEach(cell -> cell.rate(rates.of(cell)));
        }
        double[] scales = leastScales(rows, families.size());
        Arrays.sort(scales);
        // Rounding must not let the row that sets the scale back in.
        double scale = scales[budget] * (1 - 1e-12);
        if (scale < Double.POSITIVE_INFINITY) {
            families.forEach(family ->
                    family.cells().forEach(cell -> cell.lower(Threshold.level(scale * cell.rate()))));
        } else {
            // The rows fit once the released outliers, and those that no structure wants, are gone.
            families.forEach(family -> family.cells().stream()
                    .filter(cell -> cell.rate() == 0)
                    .forEach(cell -> cell.lower(Threshold.NONE)));
        }
    }

    /** Returns, for each family, what gives a new cell its cut-offs. */
    static List<Consumer<Cell>> releaseOutliers(List<Family> families, Placement rows, Space space) {
        List<Consumer<Cell>> forNewCells = new ArrayList<>();
        for (int index = 0; index < families.size(); index++) {
            Family family = families.get(index);
            if (!family.spec().hasHeaps() || family.isDropped()) {
                forNewCells.add(cell -> {});
                continue;
            }
            OutlierHeaps heaps = new OutlierHeaps(family);
            for (int row = 0; row < rows.size(); row++) {
                if (rows.isOutlier(row)) {
                    heaps.offer(rows.row(row), requireNonNull(rows.cell(index, row)));
                }
            }
            forNewCells.add(heaps.release(space));
        }
        rows.releaseOutliers();
        return forNewCells;
    }

    private static double[] leastScales(Placement rows, int families) {
        double[] scales = new double[rows.size()];
        for (int row = 0; row < scales.length; row++) {
            double rate = 0;
            for (int family = 0; family < families; family++) {
                Cell cell = rows.cell(family, row);
                if (cell != null && rows.draw(row) < cell.threshold() && cell.rate() > rate) {
                    rate = cell.rate();
                }
            }
            scales[row] = rows.isOutlier(row) ? 0 : rows.draw(row) / rate;
        }
        return scales;
    }
}
