package dev.riffle.synopsis;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Coarsening;
import dev.riffle.cell.Family;
import dev.riffle.cell.Locator;
import dev.riffle.cell.Threshold;
import dev.riffle.row.Row;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Folds one task's rows of one partition into cell statistics and the few rows that the whole synopsis might want.
 *
 * <p>It plans as if its rows were the whole stream, at twice the highest scale that the planner can choose. A task sees
 * no more of any cell than the whole stream has, so its thresholds are not the lowest ones, however the topic is keyed.
 * It remembers what it has flushed only to plan better: a new condenser is always correct.
 *
 * <p>A removed row is treated like an added one. If its draw is too high to be a candidate, the thresholds that go with
 * the delta drop it from the synopsis anyway.
 */
final class PartitionCondenser {
    /** Bounds the heap that candidates and remembered outliers take, whatever the budget. */
    static final int MAX_CANDIDATES = 200_000;

    private static final double SCALE = 2;
    private static final int CELL_MULTIPLE = 2;
    private static final double GROWTH_BETWEEN_PLANS = 1.5;

    private final Layout layout;
    private final boolean keyed;
    private final int budget;
    private final List<Family> families;
    private final Locator locator;
    private final Sketches sketches;
    private final Rates[] rates;
    private final List<Change> candidates = new ArrayList<>();
    private List<Row> sentOutliers = List.of();
    private List<Consumer<Cell>> cutoffsForNewCells;
    private long rows;
    private long plannedRows;
    private long unsentRows;
    private boolean changed;
    private int cells;
    private long planAtRows;
    private long admittedUntilPlan;
    private int openedUntilFit;

    PartitionCondenser(Layout layout, boolean keyed) {
        this.layout = layout;
        this.keyed = keyed;
        budget = layout.shape().budget();
        families = layout.newFamilies();
        locator = new Locator(families);
        sketches = new Sketches(layout.shape());
        rates = new Rates[families.size()];
        Arrays.fill(rates, (Rates) cell -> 1);
        cutoffsForNewCells = Collections.nCopies(families.size(), cell -> {});
        // Below this the overall threshold would be 1 anyway.
        planAtRows = (long) (SCALE * budget);
        admittedUntilPlan = planAtRows;
        openedUntilFit = mostCells(budget);
    }

    /** About the most cells that one condenser has. */
    static int mostCells(int budget) {
        return (CELL_MULTIPLE + 1) * CellBudget.spare(budget);
    }

    /** Returns whether the row became a candidate or opened a cell, and so may have changed {@link #size}. */
    boolean apply(Row row, boolean removes) {
        changed = true;
        unsentRows += removes ? -1 : 1;
        rows = removes ? Math.max(0, rows - 1) : rows + 1;
        double draw = row.draw();
        boolean admit = false;
        boolean opened = false;
        for (int family = 0; family < rates.length; family++) {
            Cell cell = locator.findOrOpen(family, row);
            if (cell == null) {
                continue;
            }
            if (locator.opened()) {
                cutoffsForNewCells.get(family).accept(cell);
                openedUntilFit--;
                cells++;
                opened = true;
            }
            if (removes) {
                cell.remove(row);
            } else {
                cell.add(row);
                long cellRows = cell.rows();
                if ((cellRows & (cellRows - 1)) == 0) {
                    lower(family, cell);
                }
            }
            admit = admit || draw < cell.threshold() || cell.isOutlier(row);
        }
        if (!removes) {
            sketches.add(row);
        }
        if (admit) {
            candidates.add(new Change(row, removes));
            admittedUntilPlan--;
        }
        if (opened) {
            fitCells();
        }
        boolean plans = rows >= planAtRows || admittedUntilPlan <= 0;
        if (plans) {
            plan();
        }
        return admit || opened || plans;
    }

    int candidates() {
        return candidates.size();
    }

    /** The cells and rows that stay on the heap after a flush. */
    int size() {
        return cells + sentOutliers.size();
    }

    boolean hasChanged() {
        return changed;
    }

    /** Whether so many of the rows that it planned for have left that a new condenser would plan better. */
    boolean isOutdated() {
        return rows < plannedRows / 2;
    }

    /** What has changed since the last flush. */
    Delta flush(long partition) {
        Inclusion inclusion = new Inclusion(families);
        List<Change> outliers = new ArrayList<>();
        candidates.removeIf(change -> {
            boolean holds = inclusion.holds(change.row());
            if (inclusion.isOutlier()) {
                outliers.add(change);
            }
            return !holds;
        });
        sentOutliers = afterSent(outliers).stream().limit(MAX_CANDIDATES).toList();
        Delta delta =
                new Delta(partition, unsentRows, Delta.write(layout.shape(), keyed, families, candidates, sketches));
        candidates.clear();
        unsentRows = 0;
        changed = false;
        return delta;
    }

    private List<Row> afterSent(List<Change> later) {
        return Change.net(Stream.concat(sentOutliers.stream().map(row -> new Change(row, false)), later.stream())
                .toList());
    }

    private void lower(int family, Cell cell) {
        cell.lower(Threshold.level(SCALE * rates[family].of(cell)));
    }

    private void fitCells() {
        for (Family family : families) {
            if (family.hasRangesBeyond(2 * CELL_MULTIPLE)) {
                Coarsening.fit(family, Integer.MAX_VALUE, CELL_MULTIPLE);
                cells = CellBudget.count(families);
            }
        }
        if (openedUntilFit <= 0) {
            CellBudget.fit(families, budget, CELL_MULTIPLE);
            cells = CellBudget.count(families);
            openedUntilFit = Math.max(CellBudget.spare(budget), cells / 2);
        }
    }

    private void plan() {
        Space space = new Space(budget, rows, true);
        cutoffsForNewCells = Planner.releaseOutliers(families, afterSent(candidates), space);
        for (int family = 0; family < rates.length; family++) {
            rates[family] = layout.allocate(family, families.get(family), space);
            for (Cell cell : families.get(family).cells()) {
                lower(family, cell);
            }
        }
        Inclusion inclusion = new Inclusion(families);
        candidates.removeIf(change -> !inclusion.holds(change.row()));
        sentOutliers = sentOutliers.stream()
                .filter(row -> inclusion.holds(row) && inclusion.isOutlier())
                .toList();
        plannedRows = Math.max(plannedRows, rows);
        planAtRows = (long) Math.max(SCALE * budget, GROWTH_BETWEEN_PLANS * rows);
        // A plan takes time in proportion to these, so waiting for as many rows keeps its cost per row constant.
        admittedUntilPlan = Math.max(budget, cells + candidates.size());
    }
}
