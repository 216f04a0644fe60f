package dev.riffle.synopsis;

import dev.riffle.cell.Family;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.List;

/**
 * The cells, held rows and sketches of one partition. Its invariant: every row that the cells have counted, and whose
 * draw is below its inclusion probability, is among the rows.
 */
final class Synopsis {
    private final Layout layout;
    private final List<Family> families;
    private final List<Row> rows;
    private final Sketches sketches;

    Synopsis(Layout layout, List<Family> families, List<Row> rows, Sketches sketches) {
        this.layout = layout;
        this.families = families;
        this.rows = new ArrayList<>(rows);
        this.sketches = sketches;
    }

    List<Family> families() {
        return families;
    }

    /** After a merge and until {@link #fit}, these include rows that are no longer held. */
    List<Row> rows() {
        return rows;
    }

    Sketches sketches() {
        return sketches;
    }

    /** Takes over a synopsis of other rows: statistics add, thresholds take the minimum, and rows are united. */
    void merge(Synopsis other) {
        for (int family = 0; family < families.size(); family++) {
            families.get(family).merge(other.families.get(family));
        }
        rows.addAll(other.rows);
        sketches.merge(other.sketches);
    }

    /** Brings cells and rows within the budget. Thresholds fall only if the rows do not fit. */
    void fit() {
        CellBudget.fit(families, layout.shape().budget(), 1);
        dropUnheld();
        if (rows.size() > layout.shape().budget()) {
            Planner.thin(layout, families, rows);
            dropUnheld();
        }
    }

    void dropUnheld() {
        Inclusion inclusion = new Inclusion(families);
        rows.removeIf(row -> !inclusion.holds(row));
    }
}
