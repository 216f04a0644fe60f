package dev.riffle.synopsis;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.Window;
import dev.riffle.row.Row;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cells of many rows that the families have counted. It holds while cells are neither merged nor forgotten. */
public final class Placement {
    private final List<Family> families;
    private final List<Row> rows;

    // For each family and row. A dropped family has none.
    private final Cell[][] cells;
    private final double[] draws;
    private final boolean[] outliers;
    private final double[] probabilities;

    /** Only {@link #dropUnheld} changes the list. */
    public Placement(List<Family> families, List<Row> rows) {
        this.families = families;
        this.rows = rows;
        cells = families.stream()
                .map(family -> new Cell[family.isDropped() ? 0 : rows.size()])
                .toArray(Cell[][]::new);
        draws = new double[rows.size()];
        outliers = new boolean[rows.size()];
        probabilities = new double[rows.size()];
        Window window = new Window();
        for (int from = 0; from < rows.size(); from += window.size()) {
            window.load(rows, from);
            for (int row = 0; row < window.size(); row++) {
                draws[from + row] = window.row(row).draw();
            }
            for (int family = 0; family < cells.length; family++) {
                if (cells[family].length > 0) {
                    window.locate(families.get(family), false, cells[family], from);
                    window.markOutliers(families.get(family), cells[family], outliers, from);
                    raise(cells[family], from, from + window.size());
                }
            }
        }
    }

    int size() {
        return rows.size();
    }

    Row row(int row) {
        return rows.get(row);
    }

    double draw(int row) {
        return draws[row];
    }

    /** Null if the family is dropped. */
    public @Nullable Cell cell(int family, int row) {
        return cells[family].length == 0 ? null : cells[family][row];
    }

    public boolean isOutlier(int row) {
        return outliers[row];
    }

    /** π: 1 for an outlier, and else the highest threshold of the row's cells. */
    public double probability(int row) {
        return outliers[row] ? 1 : probabilities[row];
    }

    public boolean holds(int row) {
        return draws[row] < probability(row);
    }

    /** The threshold of the overall sample. */
    double overall() {
        return cells[0][0].threshold();
    }

    /** The first family whose cell has the highest threshold for the row. */
    Family densest(int row) {
        int family = 0;
        while (cells[family].length == 0 || cells[family][row].threshold() < probabilities[row]) {
            family++;
        }
        return families.get(family);
    }

    /** The structure that a held row counts for: the overall sample, if that holds it. */
    public String holder(int row) {
        return draws[row] < overall()
                ? families.get(0).spec().name()
                : outliers[row] ? "outlier heaps" : densest(row).spec().name();
    }

    /** Follows cut-offs that have moved outward. */
    void releaseOutliers() {
        for (int row = 0; row < size(); row++) {
            if (outliers[row]) {
                outliers[row] = false;
                for (int family = 0; family < cells.length && !outliers[row]; family++) {
                    outliers[row] = cells[family].length > 0 && cells[family][row].isOutlier(rows.get(row));
                }
            }
        }
    }

    /** Follows thresholds that have fallen. */
    void lowerProbabilities() {
        Arrays.fill(probabilities, 0);
        for (Cell[] family : cells) {
            raise(family, 0, Math.min(family.length, size()));
        }
    }

    /** Takes the rows that are not held out of the list. */
    void dropUnheld() {
        int kept = 0;
        for (int row = 0; row < size(); row++) {
            if (holds(row)) {
                move(row, kept++);
            }
        }
        rows.subList(kept, size()).clear();
    }

    private void move(int from, int to) {
        rows.set(to, rows.get(from));
        draws[to] = draws[from];
        outliers[to] = outliers[from];
        probabilities[to] = probabilities[from];
        for (Cell[] family : cells) {
            if (family.length > 0) {
                family[to] = family[from];
            }
        }
    }

    private void raise(Cell[] family, int from, int to) {
        for (int row = from; row < to; row++) {
            probabilities[row] = Math.max(probabilities[row], family[row].threshold());
        }
    }
}
