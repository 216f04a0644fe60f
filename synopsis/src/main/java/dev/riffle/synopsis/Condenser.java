package dev.riffle.synopsis;

import dev.riffle.cell.Cell;
import dev.riffle.cell.Coarsening;
import dev.riffle.cell.Family;
import dev.riffle.cell.Locator;
import dev.riffle.cell.Threshold;
import dev.riffle.definition.Shape;
import dev.riffle.row.Row;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * Folds one task's rows into cell statistics and the few rows that the whole synopsis might want.
 *
 * <p>It plans as if its rows were the whole stream, at twice the highest scale that the planner can choose. A task sees
 * no more of any cell than the whole stream has, so its thresholds are not the lowest ones, however the topic is keyed.
 * It remembers what it has flushed only to plan better: a new condenser is always correct.
 */
public final class Condenser {
    private static final double SCALE = 2;
    private static final int CELL_MULTIPLE = 2;
    private static final double GROWTH_BETWEEN_PLANS = 1.5;
    // Bounds the heap that candidates and remembered outliers take, whatever the budget.
    private static final int MAX_CANDIDATES = 200_000;

    private final Layout layout;
    private final int budget;
    private final List<Family> families;
    private final Locator locator;
    private final Sketches sketches;
    private final Rates[] rates;
    private final List<Row> candidates = new ArrayList<>();
    private final List<Row> sentOutliers = new ArrayList<>();
    private List<Consumer<Cell>> cutoffsForNewCells;
    private long rows;
    private long sentRows;
    private long planAtRows;
    private long admittedUntilPlan;
    private int openedUntilFit;

    public Condenser(Shape shape) {
        layout = new Layout(shape);
        budget = shape.budget();
        families = layout.newFamilies();
        locator = new Locator(families);
        sketches = new Sketches(shape);
        rates = new Rates[families.size()];
        Arrays.fill(rates, (Rates) cell -> 1);
        cutoffsForNewCells = Collections.nCopies(families.size(), cell -> {});
        // Below this the overall threshold would be 1 anyway.
        planAtRows = (long) (SCALE * budget);
        admittedUntilPlan = planAtRows;
        openedUntilFit = (CELL_MULTIPLE + 1) * CellBudget.spare(budget);
    }

    public void add(Row row) {
        rows++;
        double draw = row.draw();
        boolean admit = false;
        boolean opened = false;
        for (int family = 0; family < rates.length; family++) {
            Cell cell = locator.findOrOpen(family, row);
            if (cell == null) {
                continue;
            }
            cell.add(row);
            long cellRows = cell.rows();
            if (cellRows == 1) {
                cutoffsForNewCells.get(family).accept(cell);
                openedUntilFit--;
                opened = true;
            }
            if ((cellRows & (cellRows - 1)) == 0) {
                lower(family, cell);
            }
            admit = admit || draw < cell.threshold() || cell.isOutlier(row);
        }
        sketches.add(row);
        if (admit) {
            candidates.add(row);
            admittedUntilPlan--;
        }
        if (opened) {
            fitCells();
        }
        if (rows >= planAtRows || admittedUntilPlan <= 0) {
            plan();
        }
    }

    /** Whether to flush now rather than at the next checkpoint. */
    public boolean isFull() {
        return candidates.size() >= MAX_CANDIDATES;
    }

    /** What was added since the last flush: one delta for each partition that had rows. */
    public List<Delta> flush() {
        if (rows == sentRows) {
            return List.of();
        }
        sentRows = rows;
        Inclusion inclusion = new Inclusion(families);
        List<Row> held = new ArrayList<>();
        for (Row row : candidates) {
            if (inclusion.holds(row)) {
                held.add(row);
                if (inclusion.isOutlier() && sentOutliers.size() < MAX_CANDIDATES) {
                    sentOutliers.add(row);
                }
            }
        }
        candidates.clear();
        return List.of(Delta.send(layout.shape(), families, held, sketches));
    }

    private void lower(int family, Cell cell) {
        cell.lower(Threshold.level(SCALE * rates[family].of(cell)));
    }

    private void fitCells() {
        for (Family family : families) {
            if (family.hasRangesBeyond(2 * CELL_MULTIPLE)) {
                Coarsening.fit(family, Integer.MAX_VALUE, CELL_MULTIPLE);
            }
        }
        if (openedUntilFit <= 0) {
            CellBudget.fit(families, budget, CELL_MULTIPLE);
            openedUntilFit = Math.max(CellBudget.spare(budget), CellBudget.count(families) / 2);
        }
    }

    private void plan() {
        Space space = new Space(budget, rows, true);
        List<Row> known = new ArrayList<>(candidates);
        known.addAll(sentOutliers);
        cutoffsForNewCells = Planner.releaseOutliers(families, known, space);
        for (int family = 0; family < rates.length; family++) {
            rates[family] = layout.allocate(family, families.get(family), space);
            for (Cell cell : families.get(family).cells()) {
                lower(family, cell);
            }
        }
        Inclusion inclusion = new Inclusion(families);
        candidates.removeIf(row -> !inclusion.holds(row));
        sentOutliers.removeIf(row -> !(inclusion.holds(row) && inclusion.isOutlier()));
        planAtRows = (long) (GROWTH_BETWEEN_PLANS * rows);
        // A plan takes time in proportion to these, so waiting for as many rows keeps its cost per row constant.
        admittedUntilPlan = Math.max(budget, CellBudget.count(families) + candidates.size());
    }
}
