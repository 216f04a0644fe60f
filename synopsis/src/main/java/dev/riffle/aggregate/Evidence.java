package dev.riffle.aggregate;

import static java.util.Objects.requireNonNull;

import dev.riffle.QueryInterruptedException;
import dev.riffle.cell.Moments;
import dev.riffle.cell.Stats;
import dev.riffle.cell.Tracked;
import dev.riffle.estimate.Argument;
import dev.riffle.estimate.CellSample;
import dev.riffle.estimate.Percentile;
import dev.riffle.estimate.Stretch;
import dev.riffle.estimate.Unseen;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Range;
import dev.riffle.plan.Condition;
import dev.riffle.plan.Cover;
import dev.riffle.plan.Question;
import dev.riffle.plan.RowFilter;
import dev.riffle.plan.Slice;
import dev.riffle.read.Batch;
import dev.riffle.read.Reading;
import dev.riffle.sql.Aggregate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What the cells and the sample rows say about one aggregate, for every output group. */
final class Evidence {
    /**
     * One group's share.
     *
     * @param settled from the statistics of cells
     * @param constants the value and count of each settled cell, for the aggregates that need each value; a {@link Pair} for those of pairs
     * @param matches the sample rows that add a value
     */
    @SuppressWarnings("ArrayRecordComponent") // Shares are never compared.
    record Share(CertainValues settled, Map<Object, Long> constants, int[] matches) {}

    /**
     * A cut cell whose rows of weight above 1 may match.
     *
     * @param cover of those rows
     */
    record Open(Slice slice, Cover cover, Unseen unseen) {}

    private record OpenZone(List<Open> cells, Unseen unseen) {}

    /** The two arguments of a row. */
    record Pair(double y, double x) {}

    final Argument argument;
    /** The x of an aggregate of pairs. */
    final @Nullable Argument second;

    final Matches matches;

    private final Grouping grouping;
    private final Question.Call call;
    private final int index;
    private final List<Share> shares = new ArrayList<>();
    private final @Nullable OpenZone[] zones;
    private @Nullable Leans leans;
    private int @Nullable [] donors;
    private boolean usedInverse;
    private boolean usedSketches;
    private final Set<String> warnings = new LinkedHashSet<>();

    Evidence(Grouping grouping, int index) {
        this.grouping = grouping;
        this.index = index;
        this.call = grouping.plan().question().calls().get(index);
        List<Slice> cut = grouping.plan().cut();
        IntPredicate needed = row -> cut.get(grouping.slices[row]).isCut(index);
        boolean takesAll = call.aggregate().filter() == null && cut.stream().allMatch(slice -> slice.isCut(index));
        int[] groups = takesAll ? grouping.matches.groups() : filtered(needed);
        this.argument = grouping.argument(Arguments.needed(call), needed, row -> groups[row] >= 0);
        Expression x = call.aggregate().second();
        this.second = x == null ? null : grouping.argument(x, needed, row -> groups[row] >= 0);
        this.matches = takesAll && argument.nulls == null ? grouping.matches : withValues(groups);
        this.zones = new OpenZone[grouping.zones().size()];
    }

    /** Not before it is needed: a COUNT(*) that nobody asked for only tells whether groups may be missing. */
    private OpenZone open(Zone zone) {
        OpenZone known = zones[zone.number()];
        if (known == null) {
            List<Open> cells = new ArrayList<>(zone.slices().size());
            Unseen unseen = Unseen.NOTHING;
            for (Slice slice : zone.slices()) {
                Open open = slice.isCut(index) ? open(slice) : null;
                if (open != null) {
                    cells.add(open);
                    unseen = unseen.plus(open.unseen);
                }
            }
            known = new OpenZone(cells, unseen);
            zones[zone.number()] = known;
        }
        return known;
    }

    /** Which its count and its sum share. */
    Leans leans() {
        leans = leans == null ? new Leans(this) : leans;
        return leans;
    }

    Grouping grouping() {
        return grouping;
    }

    Question.Call call() {
        return call;
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    /** What its estimator had to say, once every group has its figure. */
    Set<String> warnings() {
        return warnings;
    }

    void noteSketches() {
        usedSketches = true;
    }

    boolean usedSketches() {
        return usedSketches;
    }

    void noteInverse() {
        usedInverse = true;
    }

    /** Whether some total came from the estimators of inverse sampling. */
    boolean usedInverse() {
        return usedInverse;
    }

    /** Whether every cell that is read is read for this aggregate. */
    boolean usesEveryCutCell() {
        return grouping.zones().stream().mapToInt(zone -> cells(zone).size()).sum()
                == grouping.plan().cut().size();
    }

    Share share(OutputGroup group) {
        QueryInterruptedException.check();
        if (shares.isEmpty()) {
            for (OutputGroup each : grouping.groups()) {
                shares.add(new Share(
                        new CertainValues(call.argument().type()), new HashMap<>(), matches.rows()[each.number]));
            }
            for (Slice slice : grouping.plan().slices()) {
                if (slice.settles(index)) {
                    settle(slice);
                }
            }
        }
        return shares.get(group.number);
    }

    List<Open> cells(Zone zone) {
        return open(zone).cells;
    }

    Unseen unseen(Zone zone) {
        return open(zone).unseen;
    }

    Unseen unseen(OutputGroup group) {
        QueryInterruptedException.check();
        Unseen unseen = Unseen.NOTHING;
        for (int zone = 0; zone < group.zones.size() && !group.heldWhole; zone++) {
            unseen = unseen.plus(unseen(group.zones.get(zone)));
        }
        return unseen;
    }

    /** The settled cells and the matching sample rows, each row counted once. */
    CertainValues seen(OutputGroup group) {
        CertainValues seen = share(group).settled.copy();
        seen.add(argument, share(group).matches, !call.isTotal());
        return seen;
    }

    double weight(int row) {
        return grouping.weights[row];
    }

    CellSample sample(Slice slice) {
        return grouping.sample(slice, argument, call.argument().type());
    }

    /** The sample rows of weight above 1 in open cells. They show what the rows that were not read are like. */
    int[] donors() {
        if (donors == null) {
            List<Stretch> open = new ArrayList<>();
            int count = 0;
            for (Zone zone : grouping.zones()) {
                for (Open cell : cells(zone)) {
                    open.add(grouping.rowsOf(cell.slice));
                    count += grouping.rowsOf(cell.slice).uncertain();
                }
            }
            int[] found = new int[count];
            int next = 0;
            for (Stretch rows : open) {
                for (int row = rows.from(); row < rows.firstCertain(); row++) {
                    found[next++] = row;
                }
            }
            donors = found;
        }
        return donors;
    }

    /** The group of each row that matches WHERE and the aggregate's FILTER, and whose cell is not settled. */
    private int[] filtered(IntPredicate needed) {
        int[] groups = new int[grouping.weights.length];
        Arrays.fill(groups, -1);
        RowFilter filter = Condition.of(call.aggregate().filter()).filter();
        for (int index = 0; index < grouping.order.batches.size(); index++) {
            Batch batch = grouping.order.batches.get(index);
            int[] numbers = grouping.order.numbers(index);
            int[] chosen = Arrays.stream(batch.matching())
                    .filter(row -> needed.test(numbers[row]))
                    .toArray();
            for (int row : filter.passing(batch.rows(), batch.places(), chosen)) {
                groups[numbers[row]] = grouping.matches.groups()[numbers[row]];
            }
        }
        return groups;
    }

    private Matches withValues(int[] groups) {
        int[] narrower = new int[groups.length];
        for (int row = 0; row < groups.length; row++) {
            narrower[row] = argument.has(row) ? groups[row] : -1;
        }
        return Matches.of(narrower, grouping.groups().size());
    }

    private void settle(Slice slice) {
        Share share = share(requireNonNull(grouping.find(slice.keyValues())));
        share.settled.add(slice, call);
        Expression x = call.aggregate().second();
        if (x != null) {
            Pair pair = new Pair(Unseen.low(call.argument().range(slice)), Unseen.low(x.range(slice)));
            share.constants.merge(pair, slice.cell.rows(), Long::sum);
        } else if (call.kind().isPercentile()
                || call.kind() == Aggregate.Kind.MODE
                || call.kind() == Aggregate.Kind.COUNT_DISTINCT) {
            share.constants.merge(requireNonNull(call.argument().range(slice).low()), slice.cell.rows(), Long::sum);
        }
    }

    private @Nullable Open open(Slice slice) {
        QueryInterruptedException.check();
        Reading reading = grouping.reading();
        Bounds bounds = reading.hasOutliers() ? slice.withinCutoffs() : slice;
        Tracked measures = slice.tree.era.families().get(0).spec().tracked();
        boolean cutoffsMatter = reading.hasOutliers() && call.rows().readsAny(measures::isMeasure);
        Cover cover = cutoffsMatter ? call.rows().cover(bounds, slice.tree) : slice.cover(index);

        Range values = call.argument().range(bounds);
        Range matching = call.rows().limitsAny(call.columns())
                ? call.argument().range(call.rows().narrow(bounds))
                : values;
        if (cover.isNone() || !matching.hasValues()) {
            return null;
        }
        long known = slice.values(call);
        long count = known < 0
                ? slice.cell.rows() - grouping.rowsOf(slice).size()
                : known - (argument.nulls == null ? grouping.rowsOf(slice).size() : sample(slice).values);
        if (count <= 0) {
            return new Open(slice, cover, Unseen.NOTHING);
        }

        Unseen unseen = Unseen.of(count, values, 1 / slice.leastThreshold() / Math.min(1, reading.depth()));
        if (slice.isMeasure(call)) {
            Stats stats = slice.cell.stats();
            Moments all = stats.moments(slice.slot(call));
            double squares =
                    all.squares() + all.count() * all.mean() * all.mean() + stats.squaresError(slice.slot(call));
            // The allowance keeps the limit true when a huge outlier's square has rounded the others away.
            unseen = unseen.knowing(
                    sample(slice).rest(stats, slice.slot(call), false), squares * (1 + 1e-9) - sample(slice).squares);
        }
        return new Open(slice, cover, unseen.within(matching));
    }

    /** Which value the call asks for, if it is a percentile. */
    Percentile percentile() {
        Aggregate aggregate = call().aggregate();
        return new Percentile(
                aggregate.fraction(), aggregate.kind() == Aggregate.Kind.PERCENTILE_DISC, aggregate.descending());
    }
}
