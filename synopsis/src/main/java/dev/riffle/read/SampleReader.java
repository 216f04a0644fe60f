package dev.riffle.read;

import dev.riffle.QueryInterruptedException;
import dev.riffle.block.BlockInfo;
import dev.riffle.cell.ColumnScale;
import dev.riffle.definition.Shape;
import dev.riffle.format.Region;
import dev.riffle.plan.Plan;
import dev.riffle.plan.RowFilter;
import dev.riffle.plan.Slice;
import dev.riffle.row.Row;
import dev.riffle.snapshot.EraView;
import dev.riffle.snapshot.HeldRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Reads the sample rows of a plan's cut cells by their {@link Priorities}, and fetches only the blocks that it gets
 * to. Reading always ends before a row, and that row's priority sets the weights, so they stay unbiased.
 */
public final class SampleReader {
    private record Wanted(int era, BlockInfo block) {}

    private record Fetched(int era, HeldRows held, Batch batch) {}

    private final Plan plan;
    private final List<EraView> views;
    private final RowFilter where;
    private final boolean readsMeasure;
    private final Map<Integer, int[]> sliceOfCell = new HashMap<>();
    private final Map<Integer, Priorities> priorities = new HashMap<>();
    private final List<Wanted> needed = new ArrayList<>();
    private final List<Fetched> batches = new ArrayList<>();
    private final List<RankedBatch> candidates = new ArrayList<>();

    private final KeptRows keptRows;
    private int[] cutCells = {};
    private int[] sliceOfPlace = {};
    private final BitSet cutRows = new BitSet();
    private int fetched;

    public SampleReader(Shape shape, Plan plan, List<EraView> views, KeptRows keptRows) {
        this.plan = plan;
        this.keptRows = keptRows;
        this.views = views;
        this.where = plan.question().where().filter();
        this.readsMeasure = shape.measures().stream().anyMatch(plan.question().columns()::contains);
        for (int era = 0; era < views.size(); era++) {
            List<Slice> cut = plan.choices().get(era).cut();
            if (cut.isEmpty()) {
                continue;
            }
            List<ColumnScale> scales =
                    Region.scales(views.get(era).stored().era().shape());
            Predicate<Region> isNeeded = Region.anyOf(cut.stream()
                    .map(slice -> Region.of(scales, slice))
                    .distinct()
                    .sorted()
                    .toList());
            for (EraView.RowsIn rows : views.get(era).regions()) {
                if (isNeeded.test(rows.region())) {
                    needed.add(new Wanted(era, rows.block()));
                }
            }
        }
        needed.sort(Comparator.comparingDouble(next -> next.block.lowestRank()));
    }

    public int fetchedBlocks() {
        return fetched;
    }

    public long fetchedBytes() {
        return needed.stream()
                .limit(fetched)
                .mapToLong(next -> next.block.bytes())
                .sum();
    }

    /** Reads at most this many rows, and stops before the last of this many matches that are not outliers. */
    public Reading read(long maxRows, long maxMatches) {
        if (maxRows == Long.MAX_VALUE && maxMatches == Long.MAX_VALUE) {
            fetchUpTo(Double.POSITIVE_INFINITY);
            return readAll();
        }
        fetchUpTo(0);
        boolean outliersFirst = readsMeasure
                && candidates().stream().mapToLong(RankedBatch::outliers).sum() <= maxRows / 2;
        while (true) {
            // A row in a block that is not yet fetched has at least this priority.
            double frontier =
                    fetched < needed.size() ? needed.get(fetched).block.lowestRank() : Double.POSITIVE_INFINITY;
            double atRows = maxRows == Long.MAX_VALUE ? frontier : priorityAt(maxRows, frontier, outliersFirst, false);
            double atMatches = priorityAt(maxMatches - 1, frontier, outliersFirst, true);
            if (Math.min(atRows, atMatches) < frontier) {
                return stoppedAt(Math.min(atRows, atMatches), outliersFirst, atMatches < atRows);
            }
            if (fetched == needed.size()) {
                return readAll();
            }
            fetchUpTo(Math.max(2 * frontier, Math.min(1e-3, 1e3 * frontier)));
        }
    }

    /** The priority at a rank, counted from 0, among all rows or the matches that have one; at most the frontier. */
    private double priorityAt(long rank, double frontier, boolean outliersFirst, boolean ofMatches) {
        int most = batches.stream()
                .mapToInt(each -> ofMatches ? each.batch.matching().length : each.batch.size())
                .sum();
        if (most <= rank) {
            return frontier;
        }
        double[] found = new double[most];
        int count = 0;
        for (RankedBatch some : candidates()) {
            QueryInterruptedException.check();
            int[] matching = some.batch().matching();
            for (int i = 0; i < (ofMatches ? matching.length : some.batch().size()); i++) {
                found[count] = some.priority(ofMatches ? matching[i] : i, outliersFirst);
                count += found[count] < frontier && (found[count] > 0 || !ofMatches) ? 1 : 0;
            }
        }
        if (count <= rank) {
            return frontier;
        }
        Arrays.sort(found, 0, count);
        return found[(int) rank];
    }

    private Reading stoppedAt(double depth, boolean outliersFirst, boolean onMatch) {
        Row stop = null;
        if (onMatch && views.size() == 1 && priorities(0).isUniform() && depth < 1) {
            for (RankedBatch some : candidates()) {
                for (int row : some.batch().matching()) {
                    stop = some.priority(row, outliersFirst) == depth
                            ? some.batch().rows().row(some.batch().places()[row])
                            : stop;
                }
            }
        }
        return new Reading(
                candidates().stream()
                        .map(some -> some.before(depth, outliersFirst))
                        .toList(),
                onMatch ? Reading.End.MATCHES : Reading.End.ROWS,
                depth,
                outliersFirst,
                stop);
    }

    private Reading readAll() {
        return new Reading(
                batches.stream().map(Fetched::batch).toList(), Reading.End.ALL, Double.POSITIVE_INFINITY, true, null);
    }

    private List<RankedBatch> candidates() {
        for (Fetched next : batches.subList(candidates.size(), batches.size())) {
            candidates.add(
                    new RankedBatch(next.batch, next.held, priorities(next.era).rates(next.held, next.batch.places())));
        }
        return candidates;
    }

    private Priorities priorities(int era) {
        return priorities.computeIfAbsent(era, absent -> new Priorities(views.get(era), plan.question()));
    }

    private void fetchUpTo(double rank) {
        Map<Integer, List<BlockInfo>> wanted = new TreeMap<>();
        for (; fetched < needed.size() && needed.get(fetched).block.lowestRank() <= rank; fetched++) {
            Wanted next = needed.get(fetched);
            wanted.computeIfAbsent(next.era, era -> new ArrayList<>()).add(next.block);
        }
        wanted.forEach((era, blocks) ->
                views.get(era).forEachRows(blocks, (block, held) -> collect(era, block, keptRows.orElse(block, held))));
    }

    /** Lists the places of those of a block's cells that are cut, and returns their number. */
    private static int findCut(int[] cells, int[] sliceOf, int[] out) {
        int found = 0;
        for (int cell = 0; cell < cells.length; cell++) {
            out[found] = cell;
            found += ~sliceOf[cells[cell]] >>> 31;
        }
        return found;
    }

    private void collect(int era, BlockInfo block, HeldRows held) {
        QueryInterruptedException.check();
        Plan.Choice choice = plan.choices().get(era);
        EraView view = views.get(era);
        int[] sliceOf = sliceOfCell.computeIfAbsent(era, absent -> choice.sliceOfCell());
        HeldRows.InFamily in = held.in(view, choice.family());
        cutCells = cutCells.length < in.cells().length ? new int[2 * in.cells().length] : cutCells;
        int found = findCut(in.cells(), sliceOf, cutCells);
        int[] places;
        int[] slices;
        if (found == in.cells().length) {
            places = held.places();
            slices = held.cells(view, choice.family(), places);
            for (int row = 0; row < slices.length; row++) {
                slices[row] = sliceOf[slices[row]];
            }
        } else {
            places = listRows(held, in, found, sliceOf);
            slices = new int[places.length];
            for (int row = 0; row < slices.length; row++) {
                slices[row] = sliceOfPlace[places[row]];
            }
        }
        if (places.length > 0) {
            double[] weights = found == in.cells().length ? held.weights(view) : held.weights(view, places);
            int[] matching = where.passing(held.rows, places);
            HeldRows kept = keptRows.keep(view, block, held, places.length);
            batches.add(new Fetched(era, kept, new Batch(kept.rows, places, slices, weights, matching)));
        }
    }

    /**
     * The places of the held rows of so many cut cells, whose slices it notes. They rise, so that an answer does not depend on the
     * snapshots that its reader has seen before.
     */
    private int[] listRows(HeldRows held, HeldRows.InFamily in, int found, int[] sliceOf) {
        sliceOfPlace = sliceOfPlace.length < held.rows.size() ? new int[2 * held.rows.size()] : sliceOfPlace;
        cutRows.clear();
        for (int next = 0; next < found; next++) {
            int cell = cutCells[next];
            int slice = sliceOf[in.cells()[cell]];
            for (int i = in.starts()[cell]; i < in.starts()[cell + 1]; i++) {
                cutRows.set(in.rowsByCell()[i]);
                sliceOfPlace[in.rowsByCell()[i]] = slice;
            }
        }
        return held.places(cutRows);
    }
}
