package dev.riffle.read;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Cells;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.Threshold;
import dev.riffle.cell.Tracked;
import dev.riffle.plan.Question;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.snapshot.EraView;
import dev.riffle.snapshot.HeldRows;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The order in which one era's rows are read for a question. A row's priority is its draw over the highest
 * threshold that it has from the structures that concern the question. The rows below any priority are a sample in which
 * those structures keep their proportions and the others cost nothing.
 */
final class Priorities {
    private final EraView view;
    private final List<Family> families;
    private final int[] useful;

    /** For each measure that the question reads, the rate at which a value of 1 is as useful as an overall row. */
    private final Map<Integer, Double> ratesPerUnit = new TreeMap<>();

    Priorities(EraView view, Question question) {
        this.view = view;
        this.families = view.stored().families();

        this.useful = IntStream.range(0, families.size())
                .filter(family -> families.get(family).spec().is(FamilySpec.Trait.GENERAL)
                        || (families.get(family).holdsRows() && question.concerns(families.get(family))))
                .toArray();
        Cell overall = families.get(0).cells().get(0);
        for (int family : useful) {
            if (families.get(family).spec().is(FamilySpec.Trait.BY_SIZE)) {
                Family bands = view.withStatistics(family);
                double size = bands.cells().stream()
                        .mapToDouble(
                                cell -> cell.rows() * cell.stats().moments(0).rootMeanSquare())
                        .sum();
                ratesPerUnit.put(
                        bands.spec().tracked().column(0), size > 0 ? overall.threshold() * overall.rows() / size : 0);
            }
        }
    }

    boolean isUniform() {
        return useful.length == 1;
    }

    /** What the draws of the rows at these places are divided by. */
    double[] rates(HeldRows held, int[] places) {
        double[] rates = new double[places.length];
        for (int family : useful) {
            Cells cells = families.get(family).cells();
            int[] cellOfRow = held.cells(view, family, places);
            for (int i = 0; i < places.length; i++) {
                double threshold = Threshold.value(cells.level(cellOfRow[i]));
                rates[i] = threshold > rates[i] ? threshold : rates[i];
            }
        }
        for (int i = 0; i < places.length; i++) {
            if (held.isOutlier(places[i])) {
                rates[i] = Math.max(rates[i], bySize(held.rows, places[i]));
            }
        }
        return rates;
    }

    // Thresholds end at 1, so they understate the largest values. When not all outliers fit, those must come first.
    private double bySize(Columns rows, int place) {
        double rate = 0;
        for (Map.Entry<Integer, Double> measure : ratesPerUnit.entrySet()) {
            int column = measure.getKey();
            Tracked measures = families.get(0).spec().tracked();
            int slot = measures.slot(column);
            double size = Math.abs(Codes.number(measures.type(slot), measures.code(slot, rows.column(column), place)));
            rate = size * measure.getValue() > rate ? size * measure.getValue() : rate;
        }
        return rate;
    }
}
