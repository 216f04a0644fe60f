package dev.riffle.condense;

import dev.riffle.cell.Cells;
import dev.riffle.cell.Coarsening;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Family;
import dev.riffle.cell.Threshold;
import dev.riffle.cell.Window;
import dev.riffle.definition.Shape;
import dev.riffle.row.Columns;
import dev.riffle.row.Row;
import dev.riffle.row.RowTable;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.synopsis.CellBudget;
import dev.riffle.synopsis.KeyBudget;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Sketches;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Folds one task's rows of one partition into cell statistics and the few rows that the whole synopsis might want.
 *
 * <p>It allocates as if its rows were the whole stream, somewhat above the scale at which the overall sample alone would
 * fill the budget. A task sees no more of any cell than the whole stream has, so its thresholds are not the lowest ones,
 * however the topic is keyed. It remembers what it has flushed only to allocate better: a new condenser is always correct.
 *
 * <p>A removed row is treated like an added one. If its draw is too high to be a candidate, the thresholds that go with
 * the delta drop it from the synopsis anyway.
 */
final class PartitionCondenser {
    /** Bounds the heap that candidates take, whatever the budget. */
    static final int MAX_CANDIDATES = 200_000;

    /** So much bulk counts as one cell or narrow row. */
    private static final int BULK_PER_ROW = 80;

    private static final int CELL_MULTIPLE = 2;
    private static final double GROWTH_BETWEEN_ALLOCATIONS = 1.5;

    private final Layout layout;
    private final boolean keyed;
    private final Scratch scratch;
    private final int budget;
    private final double scale;
    private final List<Family> families;

    private final Rates[] rates;

    private final SeenOutliers outliers;
    private final @Nullable Lookahead lookahead;
    private Intake waiting;
    private Candidates candidates;
    private Sketches sketches;
    private List<IntConsumer> cutoffsForNewCells;
    private long rows;
    private long allocatedRows;
    private long unsentRows;
    private boolean changed;
    private int cells;
    private int bulkAsRows;
    private long allocateAtRows;
    private long admittedUntilAllocation;
    private int openedUntilFit;

    /** The working memory for one window, which a task's condensers share. */
    static final class Scratch {
        private final Window window = new Window();
        private final int[] cells = new int[Window.ROWS];
        private final int[] chosen = new int[Window.ROWS];
        private final int[] order = new int[Window.ROWS];
        private final int[] levels = new int[Window.ROWS];
        private final boolean[] outliers = new boolean[Window.ROWS];
    }

    PartitionCondenser(Layout layout, boolean keyed, Scratch scratch) {
        this.layout = layout;
        this.keyed = keyed;
        this.scratch = scratch;
        budget = layout.shape().budget();
        // The scale of thinning varies by chance, by about 1 / √budget.
        scale = 1.25 + 4 / Math.sqrt(budget);
        families = layout.newFamilies();
        sketches = new Sketches(layout.shape());
        candidates = new Candidates(layout.shape().schema());
        waiting = new Intake(layout.shape().schema());
        outliers = new SeenOutliers(layout);
        lookahead = Lookahead.of(layout);
        rates = new Rates[families.size()];
        Arrays.fill(rates, (Rates) cell -> 1);
        cutoffsForNewCells = Collections.nCopies(families.size(), cell -> {});
        // Below this the overall threshold would be 1 anyway.
        allocateAtRows = (long) (scale * budget);
        admittedUntilAllocation = allocateAtRows;
        openedUntilFit = mostCells(layout.shape());
    }

    /** About the most cells that one condenser has. */
    static int mostCells(Shape shape) {
        return 2 * CELL_MULTIPLE * CellBudget.spare(shape.budget(), shape.recent() != null);
    }

    void apply(Row row, boolean removes) {
        changed = true;
        unsentRows += removes ? -1 : 1;
        waiting.add(row, removes);
        if (waiting.size() == Window.ROWS) {
            passOn();
            weigh();
        }
    }

    /** The rows that a flush frees.  */
    int candidates() {
        return candidates.size() + waiting.size();
    }

    /** The {@linkplain dev.riffle.row.RowSizes#bulk bulk} of those rows. */
    long candidateBulk() {
        return candidates.bulk() + waiting.table().bulk();
    }

    /** Its other cells and rows on the heap. */
    int size() {
        return cells + bulkAsRows + outliers.size() + (lookahead == null ? 0 : lookahead.rows());
    }

    boolean hasChanged() {
        return changed;
    }

    /** Whether so many of the rows that it allocated for have left that a new condenser would allocate better. */
    boolean isOutdated() {
        return rows < allocatedRows / 2;
    }

    /** What has changed since the last flush. */
    Delta flush(long partition) {
        if (waiting.size() > 0) {
            passOn();
        }
        if (lookahead != null) {
            look(lookahead);
            for (Intake held = lookahead.next(); held != null; held = lookahead.next()) {
                fold(held);
            }
        }
        // Some candidates are no longer held. Maintain drops them, having to look at each row anyway.
        Delta delta = new Delta(partition, unsentRows, Delta.write(keyed, families, candidates, sketches));
        candidates = new Candidates(layout.shape().schema());
        // The room of both goes with them, since the partition may now stay idle.
        waiting = new Intake(layout.shape().schema());
        sketches = sketches.emptied();
        unsentRows = 0;
        changed = false;
        weigh();
        return delta;
    }

    private void weigh() {
        long bulk = outliers.bulk() + KeyBudget.bulk(families) + (lookahead == null ? 0 : lookahead.bulk());
        bulkAsRows = (int) (bulk / BULK_PER_ROW);
    }

    private void passOn() {
        if (lookahead == null) {
            fold(waiting);
            waiting.cleared();
            return;
        }
        Columns arrived = waiting.table().columns();
        scratch.window.load(arrived, 0);
        int before = cells;
        count(lookahead.family, arrived, additionsFirst(waiting, arrived), waiting.removals());
        fitCells(cells - before);
        if (lookahead.add(waiting)) {
            look(lookahead);
        }
        Intake spent = null;
        for (Intake due = lookahead.due(); due != null; due = lookahead.due()) {
            fold(due);
            spent = due;
        }
        waiting = spent == null ? new Intake(layout.shape().schema()) : spent.cleared();
    }

    private void look(Lookahead ahead) {
        ahead.look(families);
        cells = CellBudget.count(families);
        rates[ahead.family] =
                layout.allocate(ahead.family, families.get(ahead.family), new Space(budget, rows + ahead.rows(), true));
    }

    private void fold(Intake intake) {
        Columns arrived = intake.table().columns();
        rows = intake.appliedTo(rows);
        scratch.window.load(arrived, 0);
        Arrays.fill(scratch.levels, Threshold.NONE);
        Arrays.fill(scratch.outliers, false);
        Columns sorted = additionsFirst(intake, arrived);
        sketches.add(sorted, arrived.size() - intake.removals().cardinality());
        int before = cells;
        for (int family = 0; family < rates.length; family++) {
            if (families.get(family).isDropped()) {
                continue;
            }
            if (lookahead != null && family == lookahead.family) {
                lowerByAge(family, arrived);
            } else {
                count(family, arrived, sorted, intake.removals());
                lowerIfDoubled(family, arrived.size());
            }
            judge(families.get(family).cells(), arrived);
        }
        admit(arrived, intake.removals());
        fitCells(cells - before);
        if (rows >= allocateAtRows || admittedUntilAllocation <= 0 || outliers.size() >= 2 * MAX_CANDIDATES) {
            allocate();
        }
    }

    /** Statistics take rows a run at a time, in any order. Candidates must keep theirs. */
    private Columns additionsFirst(Intake intake, Columns arrived) {
        BitSet removals = intake.removals();
        if (removals.isEmpty()) {
            return arrived;
        }
        int added = 0;
        int removed = arrived.size() - removals.cardinality();
        for (int row = 0; row < arrived.size(); row++) {
            scratch.order[removals.get(row) ? removed++ : added++] = row;
        }
        RowTable sorted = new RowTable(layout.shape().schema());
        sorted.add(arrived, scratch.order, arrived.size());
        return sorted.columns();
    }

    /** Adds the rows of the window to a family, and leaves their cells in the scratch. */
    private void count(int index, Columns arrived, Columns sorted, BitSet removals) {
        Cells all = families.get(index).cells();
        int[] found = scratch.cells;
        int before = all.size();
        scratch.window.locate(families.get(index), true, found, 0);
        for (int opened = before; opened < all.size(); opened++) {
            cutoffsForNewCells.get(index).accept(opened);
            cells++;
        }
        if (removals.isEmpty()) {
            all.change(arrived, found, arrived.size());
        } else {
            for (int row = 0; row < arrived.size(); row++) {
                scratch.chosen[row] = found[scratch.order[row]];
            }
            all.change(sorted, scratch.chosen, arrived.size() - removals.cardinality());
        }
    }

    private void lowerIfDoubled(int family, int count) {
        for (int i = 0, doubled = families.get(family).cells().doubled(scratch.cells, count, scratch.chosen);
                i < doubled;
                i++) {
            lower(family, scratch.chosen[i]);
        }
    }

    /** Finds the cells of rows that were counted when they came, and lowers them for the rows that have come since. */
    private void lowerByAge(int family, Columns arrived) {
        scratch.window.locate(families.get(family), false, scratch.cells, 0);
        Cells all = families.get(family).cells();
        for (int row = 0; row < arrived.size(); row++) {
            int cell = scratch.cells[row];
            // Only a row that its cell would hold is worth the work, and most are not.
            if (arrived.draw(row) < Threshold.value(all.level(cell))) {
                lower(family, cell);
            }
        }
    }

    /** Gives the rows of the window what their cells in one family say: a threshold, and whether they are outliers. */
    private void judge(Cells all, Columns arrived) {
        all.raise(scratch.cells, arrived.size(), scratch.levels);
        Cutoffs cutoffs = all.cutoffs();
        if (cutoffs != null) {
            cutoffs.mark(arrived, scratch.cells, scratch.outliers);
        }
    }

    private void admit(Columns arrived, BitSet removals) {
        int[] chosen = scratch.chosen;
        int admitted = 0;
        for (int row = 0; row < arrived.size(); row++) {
            chosen[admitted] = row;
            admitted += scratch.outliers[row] || arrived.draw(row) < Threshold.value(scratch.levels[row]) ? 1 : 0;
        }
        candidates.add(arrived, chosen, admitted, removals);
        admittedUntilAllocation -= admitted;
        int extreme = 0;
        for (int i = 0; i < admitted; i++) {
            chosen[extreme] = chosen[i];
            extreme += scratch.outliers[chosen[i]] ? 1 : 0;
        }
        outliers.add(arrived, chosen, extreme, removals);
    }

    private void lower(int family, int cell) {
        families.get(family).cells().lower(cell, Threshold.level(scale * rates[family].of(cell)));
    }

    private void fitCells(int opened) {
        if (opened == 0) {
            return;
        }
        for (Family family : families) {
            if (family.hasRangesBeyond(2 * CELL_MULTIPLE)) {
                Coarsening.fit(family, Integer.MAX_VALUE, CELL_MULTIPLE);
            }
        }
        KeyBudget.fit(families, layout.shape().byteBudget());
        openedUntilFit -= opened;
        if (openedUntilFit <= 0) {
            CellBudget.fit(families, budget, CELL_MULTIPLE);
            openedUntilFit = Math.max(mostCells(layout.shape()) / 2, CellBudget.count(families) / 2);
        }
        cells = CellBudget.count(families);
    }

    private void allocate() {
        Space space = new Space(budget, rows, true);
        cutoffsForNewCells = outliers.release(families, space, 3 * MAX_CANDIDATES / 2);
        for (int family = 0; family < rates.length; family++) {
            rates[family] = layout.allocate(family, families.get(family), space);
            for (int cell = 0; cell < families.get(family).cells().size(); cell++) {
                lower(family, cell);
            }
        }
        allocatedRows = Math.max(allocatedRows, rows);
        allocateAtRows = (long) Math.max(scale * budget, GROWTH_BETWEEN_ALLOCATIONS * (double) rows);
        // An allocation takes time in proportion to these, so waiting for as many rows keeps its cost per row constant.
        admittedUntilAllocation = Math.max(2L * budget, cells + outliers.size());
    }
}
