package dev.riffle.synopsis;

import static java.util.Objects.requireNonNull;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.Locator;
import dev.riffle.row.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out a row's inclusion probability π, the highest threshold of its cells. Not thread-safe. */
public final class Inclusion {
    private final List<Family> families;
    private final Locator locator;
    private final @Nullable Cell[] cells;
    private double probability;
    private int densest;
    private boolean outlier;

    public Inclusion(List<Family> families) {
        this.families = families;
        this.locator = new Locator(families);
        this.cells = new Cell[families.size()];
    }

    /** Looks up a row that the families have counted, and returns whether it is to be held. */
    public boolean holds(Row row) {
        locate(row);
        return row.draw() < probability();
    }

    void locate(Row row) {
        probability = 0;
        densest = 0;
        outlier = false;
        for (int family = 0; family < cells.length; family++) {
            Cell cell = locator.find(family, row);
            cells[family] = cell;
            if (cell != null) {
                outlier |= cell.isOutlier(row);
                if (cell.threshold() > probability) {
                    probability = cell.threshold();
                    densest = family;
                }
            }
        }
    }

    /** The π of the row last looked up. */
    public double probability() {
        return outlier ? 1 : probability;
    }

    public boolean isOutlier() {
        return outlier;
    }

    /** The row's cell in a family; null if the family is dropped. */
    public @Nullable Cell cell(int family) {
        return cells[family];
    }

    /** The family whose cell has the highest threshold for the row. */
    public Family densest() {
        return families.get(densest);
    }

    /** Looks up a held row and names the structure that it counts for: the overall sample, if that holds it. */
    public String holder(Row row) {
        if (!holds(row)) {
            throw new IllegalArgumentException("The row is not held: " + row);
        }
        return row.draw() < overall()
                ? families.get(0).spec().name()
                : outlier ? "outlier heaps" : densest().spec().name();
    }

    /** The threshold of the overall sample. */
    public double overall() {
        return requireNonNull(cells[0]).threshold();
    }
}
