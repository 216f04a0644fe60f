package dev.riffle.structure.outlier;

import static java.util.Objects.requireNonNull;

import dev.riffle.cell.Cell;
import dev.riffle.cell.CellKey;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Family;
import dev.riffle.cell.Moments;
import dev.riffle.cell.Stats;
import dev.riffle.cell.Sum;
import dev.riffle.cell.Tracked;
import dev.riffle.row.Codes;
import dev.riffle.row.Row;
import dev.riffle.row.Type;
import dev.riffle.structure.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Moves the cut-offs of one family outward, so that each group keeps only the outliers that are worth their space. The
 * heaps are the held rows beyond the cut-offs. Which rows those are does not depend on any draw.
 */
public final class OutlierHeaps {
    // Outliers may take this part of the overall sample's space, and this part of a stratum's.
    private static final double OVERALL_LIMIT = 0.5;
    private static final double STRATUM_LIMIT = 1.0 / 6;
    // A few rows in each tail make MIN and MAX exact under most filters.
    private static final double TAIL_FLOOR = 0.01;

    // Every task holds heaps of its own. Beyond this budget they stop growing, and the tail bands take the rest.
    private static final int MOST_BUDGET = 200_000;

    private final Family family;
    private final Tracked tracked;
    private final Map<CellKey, List<Row>> heaps = new HashMap<>();
    private final Map<CellKey, List<Cutoffs>> heapCutoffs = new HashMap<>();

    public OutlierHeaps(Family family) {
        this.family = family;
        this.tracked = family.spec().tracked();
    }

    /** Every held outlier must be offered, with its cell in this family. */
    public void offer(Row row, Cell cell) {
        if (cell.isOutlier(row)) {
            CellKey group = cell.key().group();
            heaps.computeIfAbsent(group, key -> new ArrayList<>()).add(row);
            heapCutoffs.computeIfAbsent(group, key -> new ArrayList<>()).add(requireNonNull(cell.cutoffs()));
        }
    }

    /** Releases outliers. Returns what gives a cell that is opened later the cut-offs of its group. */
    public Consumer<Cell> release(Space space) {
        Map<CellKey, List<Cell>> groups = family.byGroup();
        Map<CellKey, Cutoffs> chosen = new HashMap<>();
        Cutoffs none = new Cutoffs(tracked);
        for (int slot = 0; slot < tracked.measures(); slot++) {
            none.widen(slot, Long.MIN_VALUE, Long.MAX_VALUE);
        }
        groups.forEach((group, cells) -> {
            long groupRows = 0;
            for (Cell cell : cells) {
                groupRows += cell.rows();
            }
            double rows = sampleRows(space, groupRows, groups.size());
            if (most(rows, space) == 0) {
                cells.forEach(cell -> requireNonNull(cell.cutoffs()).widen(none));
                // New groups then have none either, so it needs no entry.
                return;
            }
            Stats stats = new Stats(tracked);
            cells.forEach(cell -> stats.merge(cell.stats()));
            Cutoffs wider = new Cutoffs(tracked);
            for (int slot = 0; slot < tracked.measures(); slot++) {
                release(candidates(group, slot), stats, slot, rows, space, wider);
            }
            cells.forEach(cell -> requireNonNull(cell.cutoffs()).widen(wider));
            Cutoffs common = new Cutoffs(tracked);
            cells.forEach(cell -> common.widen(requireNonNull(cell.cutoffs())));
            chosen.put(group, common);
        });
        Cutoffs forNewGroups = most(sampleRows(space, 0, groups.size()), space) == 0 ? none : new Cutoffs(tracked);
        return cell -> requireNonNull(cell.cutoffs())
                .widen(chosen.getOrDefault(cell.key().group(), forNewGroups));
    }

    // About what the planner's scale leaves a group, from the overall sample or from an equal share of the strata's.
    private static double sampleRows(Space space, long groupRows, int groups) {
        return 0.5 * space.budget() * Math.max(groupRows / (double) Math.max(1, space.rows()), 0.5 / groups);
    }

    private int most(double sampleRows, Space space) {
        double limit = family.groups().isEmpty() ? OVERALL_LIMIT : STRATUM_LIMIT * (space.partial() ? 2 : 1);
        return (int) (limit * sampleRows * Math.min(1, MOST_BUDGET / (double) space.budget()) / tracked.measures());
    }

    private long[] candidates(CellKey group, int slot) {
        List<Row> rows = heaps.getOrDefault(group, List.of());
        List<Cutoffs> cutoffs = heapCutoffs.getOrDefault(group, List.of());
        return IntStream.range(0, rows.size())
                .filter(i -> cutoffs.get(i).isOutlier(rows.get(i), slot))
                .mapToLong(i -> rows.get(i).code(tracked.column(slot)))
                .sorted()
                .toArray();
    }

    private void release(long[] codes, Stats stats, int slot, double sampleRows, Space space, Cutoffs wider) {
        int most = most(sampleRows, space);

        // A task cannot know which tail the whole stream will favour, so it keeps the limit in both.
        int smallest = most;
        int largest = most;
        if (!space.partial()) {
            Type type = tracked.type(slot);
            double[] values = Arrays.stream(codes)
                    .mapToDouble(code -> Codes.number(type, code))
                    .toArray();
            OutlierChoice choice = OutlierChoice.best(values, others(stats, slot, codes, values), sampleRows, most);
            int floor = (int) (TAIL_FLOOR * most);
            smallest = Math.max(floor, choice.smallest());
            largest = Math.max(floor, choice.largest());
        }
        if (smallest + largest < codes.length) {
            wider.widen(slot, codes[smallest], codes[codes.length - 1 - largest]);
        }
    }

    private static Moments others(Stats stats, int slot, long[] codes, double[] values) {
        long count = stats.count(slot) - codes.length;
        if (count <= 0) {
            return Moments.EMPTY;
        }
        Sum sum = stats.sum(slot);
        Arrays.stream(codes).forEach(sum::subtract);
        double mean = sum.doubleValue() / (double) count;
        Moments all = stats.moments(slot);
        double total = all.squares() + all.count() * (all.mean() - mean) * (all.mean() - mean);
        double squares = total
                - Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum();
        // What rounding leaves of a huge outlier's square is noise. Taking it as 0 errs towards keeping outliers.
        return new Moments((double) count, mean, 0, squares > 1e-12 * total ? squares : 0);
    }
}
