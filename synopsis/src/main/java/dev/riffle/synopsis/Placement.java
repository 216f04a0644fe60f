package dev.riffle.synopsis;

import dev.riffle.block.Shelf;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Family;
import dev.riffle.cell.Threshold;
import dev.riffle.cell.Window;
import dev.riffle.row.Columns;
import dev.riffle.structure.Space;
import dev.riffle.structure.outlier.OutlierHeaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/** The cells of many rows that the families have counted. It holds while cells are neither merged nor forgotten. */
public final class Placement {
    private final List<Family> families;
    private final Columns rows;
    // For each family and row. A family that holds no rows has none.
    private final int[][] cells;
    private final boolean[] outliers;
    // For each row, the level of the highest threshold of its cells.
    private final int[] levels;

    public Placement(List<Family> families, Columns rows) {
        this(families, rows, Family::holdsRows);
    }

    private Placement(List<Family> families, Columns rows, Predicate<Family> wanted) {
        this.families = families;
        this.rows = rows;
        cells = families.stream()
                .map(family -> new int[family.isDropped() || !wanted.test(family) ? 0 : rows.size()])
                .toArray(int[][]::new);
        outliers = new boolean[rows.size()];
        levels = new int[rows.size()];
        Window window = new Window();
        for (int from = 0; from < rows.size(); from += Window.ROWS) {
            window.load(rows, from);
            for (int family = 0; family < cells.length; family++) {
                if (cells[family].length > 0) {
                    window.locate(families.get(family), false, cells[family], from);
                }
            }
        }
        followCutoffs();
        followThresholds();
    }

    /** One that knows only which rows are outliers, and their cells in the families that have heaps. */
    public static Placement inHeaps(List<Family> families, Columns rows) {
        return new Placement(families, rows, family -> family.spec().hasHeaps());
    }

    public Columns rows() {
        return rows;
    }

    public int size() {
        return levels.length;
    }

    /** For each row, its cell. A family that holds no rows has none. */
    public int[] cells(int family) {
        return cells[family];
    }

    public boolean isOutlier(int row) {
        return outliers[row];
    }

    /** π: 1 for an outlier, and else the highest threshold of the row's cells. */
    public double probability(int row) {
        return outliers[row] ? 1 : Threshold.value(levels[row]);
    }

    public boolean holds(int row) {
        return rows.draw(row) < probability(row);
    }

    /** The places of the rows that are held. */
    public int[] held() {
        int[] held = new int[size()];
        int count = 0;
        for (int row = 0; row < held.length; row++) {
            held[count] = row;
            count += holds(row) ? 1 : 0;
        }
        return Arrays.copyOf(held, count);
    }

    public int[] outliers() {
        int[] found = new int[size()];
        int count = 0;
        for (int row = 0; row < found.length; row++) {
            found[count] = row;
            count += outliers[row] ? 1 : 0;
        }
        return Arrays.copyOf(found, count);
    }

    /** The threshold of the overall sample. */
    public double overall() {
        return families.get(0).cells().get(0).threshold();
    }

    /** The first family whose cell has the highest threshold for the row. */
    public Family densest(int row) {
        int family = 0;
        while (cells[family].length == 0 || families.get(family).cells().level(cells[family][row]) > levels[row]) {
            family++;
        }
        return families.get(family);
    }

    /** The structure that a held row counts for: the overall sample, if that holds it. */
    public String holder(int row) {
        return rows.draw(row) < overall()
                ? families.get(0).spec().name()
                : outliers[row]
                        ? Shelf.OUTLIER_HEAPS.title()
                        : densest(row).spec().name();
    }

    /** Moves cut-offs outward, to the outliers that are worth their space. Returns, for each family, what gives a new cell its own. */
    public List<IntConsumer> releaseOutliers(Space space) {
        int[] found = outliers();
        List<IntConsumer> forNewCells = new ArrayList<>();
        for (int index = 0; index < families.size(); index++) {
            Family family = families.get(index);
            forNewCells.add(
                    family.spec().hasHeaps() && !family.isDropped()
                            ? new OutlierHeaps(family, space).release(rows, cells[index], found)
                            : cell -> {});
        }
        followCutoffs();
        return forNewCells;
    }

    private void followCutoffs() {
        Arrays.fill(outliers, false);
        for (int family = 0; family < cells.length; family++) {
            Cutoffs cutoffs = families.get(family).cells().cutoffs();
            if (cutoffs != null && cells[family].length > 0) {
                cutoffs.mark(rows, cells[family], outliers);
            }
        }
    }

    /** Follows thresholds that have fallen. */
    public void followThresholds() {
        Arrays.fill(levels, Threshold.NONE);
        for (int family = 0; family < cells.length; family++) {
            families.get(family).cells().raise(cells[family], cells[family].length, levels);
        }
    }
}
