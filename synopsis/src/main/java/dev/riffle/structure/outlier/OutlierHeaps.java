package dev.riffle.structure.outlier;

import static java.util.Objects.requireNonNull;

import dev.riffle.cell.Buckets;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Family;
import dev.riffle.cell.Moments;
import dev.riffle.cell.Nodes;
import dev.riffle.cell.Selection;
import dev.riffle.cell.Sum;
import dev.riffle.cell.Tracked;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.Type;
import dev.riffle.structure.Space;
import java.util.Arrays;
import java.util.function.IntConsumer;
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

    // The paper's rule takes the other rows to be sampled evenly. The tail bands already favour the large ones, so an
    // outlier must earn this many times its space.
    private static final double OUTLIER_COST = 4;

    private final Family family;
    private final Space space;
    private final Tracked tracked;
    private final Cutoffs cutoffs;
    private final Nodes groups;
    private final long[] groupRows;
    // For each group, its number among those that may have outliers, or -1.
    private final int[] heapOfGroup;
    private final int[] groupOfHeap;

    public OutlierHeaps(Family family, Space space) {
        this.family = family;
        this.space = space;
        tracked = family.spec().tracked();
        cutoffs = requireNonNull(family.cells().cutoffs());
        groups = new Nodes(family, 0);
        groupRows = groups.rows();
        groupOfHeap = IntStream.range(0, groupRows.length)
                .filter(group -> most(groupRows[group]) > 0)
                .toArray();
        heapOfGroup = new int[groupRows.length];
        Arrays.fill(heapOfGroup, -1);
        for (int heap = 0; heap < groupOfHeap.length; heap++) {
            heapOfGroup[groupOfHeap[heap]] = heap;
        }
    }

    /**
     * Releases outliers. Returns what gives a cell that is opened later the cut-offs of its group.
     *
     * @param outliers the places of all held rows that are outliers in any family
     */
    public IntConsumer release(Columns rows, int[] cellOfRow, int[] outliers) {
        int[] heapOfCell = IntStream.range(0, family.cells().size())
                .map(cell -> heapOfGroup[groups.of(cell)])
                .toArray();
        int[][] cells = Buckets.of(heapOfCell, groupOfHeap.length);
        Cutoffs chosen = new Cutoffs(tracked, groupOfHeap.length);
        for (int slot = 0; slot < tracked.measures(); slot++) {
            Columns.Vector values = rows.column(tracked.column(slot));
            int[] heaps = new int[outliers.length];
            for (int i = 0; i < heaps.length; i++) {
                int cell = cellOfRow[outliers[i]];
                heaps[i] = cutoffs.isOutlier(cell, slot, values, outliers[i]) ? heapOfCell[cell] : -1;
            }
            int[][] members = Buckets.of(heaps, groupOfHeap.length);
            for (int heap = 0; heap < members.length; heap++) {
                int[] places = members[heap];
                for (int i = 0; i < places.length; i++) {
                    places[i] = outliers[places[i]];
                }
                release(heap, slot, values, places, cells[heap], chosen);
            }
        }
        for (int cell = 0; cell < heapOfCell.length; cell++) {
            widen(cell, heapOfCell[cell], chosen);
        }
        for (int cell = 0; cell < heapOfCell.length; cell++) {
            if (heapOfCell[cell] >= 0) {
                chosen.widen(heapOfCell[cell], cutoffs, cell);
            }
        }
        return cell -> {
            int group = groups.find(cell);
            if (group >= 0 || most(0) == 0) {
                widen(cell, group < 0 ? -1 : heapOfGroup[group], chosen);
            }
        };
    }

    private void widen(int cell, int heap, Cutoffs chosen) {
        if (heap < 0) {
            cutoffs.giveUp(cell);
        } else {
            cutoffs.widen(cell, chosen, heap);
        }
    }

    private long[] codes(int slot, Columns.Vector column, int[] places) {
        long[] codes = new long[places.length];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = tracked.code(slot, column, places[i]);
        }
        return codes;
    }

    // About what thinning leaves a group, from the overall sample or from an equal share of the strata's.
    private double sampleRows(long rows) {
        return 0.5 * space.budget() * Math.max(rows / (double) Math.max(1, space.rows()), 0.5 / groups.size());
    }

    /** The limit of outliers for each measure, in a group of so many rows. */
    private int most(long rows) {
        double limit = family.spec().groups().isEmpty() ? OVERALL_LIMIT : STRATUM_LIMIT * (space.partial() ? 2 : 1);
        return (int)
                (limit * sampleRows(rows) * Math.min(1, MOST_BUDGET / (double) space.budget()) / tracked.measures());
    }

    private void release(int heap, int slot, Columns.Vector column, int[] places, int[] cells, Cutoffs chosen) {
        long[] codes = codes(slot, column, places);
        long rows = groupRows[groupOfHeap[heap]];
        int most = most(rows);
        if (space.partial()) {
            // A task cannot know which tail the whole stream will favour, so it keeps the limit in both.
            if (2 * most < codes.length) {
                chosen.widen(heap, slot, Selection.at(codes, most), Selection.at(codes, codes.length - 1 - most));
            }
            return;
        }
        Arrays.sort(codes);
        Type type = tracked.type(slot);
        double[] values = new double[codes.length];
        Arrays.setAll(values, i -> Codes.number(type, codes[i]));
        OutlierChoice choice = OutlierChoice.best(
                values, others(cells, slot, column, places, values), sampleRows(rows) / OUTLIER_COST, most);
        int floor = (int) (TAIL_FLOOR * most);
        int smallest = Math.max(floor, choice.smallest());
        int largest = Math.max(floor, choice.largest());
        if (smallest + largest < codes.length) {
            chosen.widen(heap, slot, codes[smallest], codes[codes.length - 1 - largest]);
        }
    }

    /** The moments of the cells' values without these. */
    private Moments others(int[] cells, int slot, Columns.Vector column, int[] places, double[] values) {
        Sum sum = new Sum(tracked.type(slot));
        Moments all = Moments.EMPTY;
        for (int cell : cells) {
            sum.add(family.cells().stats(cell).sum(slot));
            all = all.plus(family.cells().moments(cell, slot));
        }
        double count = all.count() - places.length;
        if (count <= 0) {
            return Moments.EMPTY;
        }
        Arrays.stream(places).forEach(place -> sum.subtract(column, place));
        double mean = sum.doubleValue() / count;
        double total = all.squares() + all.count() * (all.mean() - mean) * (all.mean() - mean);
        double squares = total
                - Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum();
        // What rounding leaves of a huge outlier's square is noise. Taking it as 0 errs towards keeping outliers.
        return new Moments(count, mean, 0, squares > 1e-12 * total ? squares : 0);
    }
}
