package dev.riffle.aggregate;

import static java.util.Objects.requireNonNull;

import dev.riffle.estimate.CellSample;
import dev.riffle.estimate.EstimatedTotal;
import dev.riffle.estimate.Intervals;
import dev.riffle.estimate.InverseSample;
import dev.riffle.estimate.Pool;
import dev.riffle.estimate.Residuals;
import dev.riffle.estimate.Stretch;
import dev.riffle.estimate.Unseen;
import dev.riffle.expression.Range;
import dev.riffle.plan.Cover;
import dev.riffle.plan.Question;
import dev.riffle.plan.Slice;
import dev.riffle.read.Reading;
import dev.riffle.row.Row;
import dev.riffle.snapshot.CellTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Estimates the count or the sum of an aggregate's values, for each group. */
final class Calibration {
    private record PoolKey(CellTree tree, int group, boolean geometric, boolean knowsTotal) {}

    /**
     * The pools of a zone that are to be visited for any group, and its rows that are not certain to be read.
     *
     * @param unexplained those rows, each by the part of its variance that a lean leaves
     */
    private record Pools(List<Pool> geometric, double rows, double unexplained) {}

    private final Evidence evidence;
    private final Question.Call call;
    private final boolean isCount;
    private final double[] weights;

    /** What each sample row would add; null if that is 1 for all. */
    private final double @Nullable [] values;

    private final int[] donors;
    private final @Nullable HiddenValues hidden;
    private final @Nullable Pool[] ofSlice;

    private final List<Pools> zones;

    Calibration(Evidence evidence, Intervals intervals, boolean isCount) {
        this.hidden = isCount ? null : new HiddenValues(evidence, intervals);
        this.evidence = evidence;
        this.call = evidence.call();
        this.isCount = isCount;
        this.weights = evidence.grouping().weights;
        this.values = isCount ? presence(evidence.argument.nulls) : evidence.argument.numbers;
        this.donors = evidence.donors();
        this.ofSlice = new Pool[evidence.grouping().plan().cut().size()];

        this.zones = evidence.grouping().zones().stream().map(this::pools).toList();
    }

    EstimatedTotal of(OutputGroup group, Unseen unseen) {
        Evidence.Share share = evidence.share(group);
        int[] slices = evidence.grouping().slices;
        double certain =
                isCount ? (double) share.settled().count() : share.settled().sum();
        List<Pool> pools = new ArrayList<>();
        double rows = 0;
        double unexplained = 0;
        for (Zone zone : group.zones) {
            unexplained += zones.get(zone.number()).unexplained;
            pools.addAll(zones.get(zone.number()).geometric);
            rows += zones.get(zone.number()).rows;
        }
        int[] matches = share.matches();
        double unread = 0;
        for (int next = 0; next < matches.length; ) {
            int slice = slices[matches[next]];
            Stretch stretch = evidence.grouping().order.of(slice);
            int end = Matches.firstFrom(matches, next, stretch.firstCertain());
            Pool pool = ofSlice[slice];
            if (pool != null && end > next && pool.match(matches, next, end, weights, values) && !pool.isGeometric()) {
                pools.add(pool);
            }
            for (; hidden != null && hidden.exist() && next < end; next++) {
                unread += weights[matches[next]] - 1;
            }
            for (next = end; next < matches.length && matches[next] < stretch.to(); next++) {
                certain += y(matches[next]);
            }
        }
        Residuals residuals = new Residuals(
                values,
                null,
                share.matches(),
                donors,
                isCount ? 1 : Unseen.low(unseen.values()),
                isCount ? 1 : Unseen.high(unseen.values()),
                unseen.weight());
        if (hidden != null && hidden.exist()) {
            residuals.allowFor(hidden.among(Math.min((double) unseen.rows(), unread + unseen.weight())));
        }
        EstimatedTotal total = new EstimatedTotal(certain, residuals);
        if (!addInverse(total, rows)) {
            addPools(total, group, pools, residuals);
        }
        pools.forEach(Pool::reset);
        total.finish(rows, unexplained, isCount);
        return total;
    }

    private void addPools(EstimatedTotal total, OutputGroup group, List<Pool> pools, Residuals residuals) {
        int[] matches = evidence.share(group).matches();
        int members = 0;
        boolean allCalibrate = true;
        for (Pool pool : pools) {
            members += pool.calibrates() && !pool.isLarge() ? pool.members() : 0;
            allCalibrate &= pool.calibrates();
        }
        residuals.reserve(members + (allCalibrate ? 0 : matches.length));
        for (Pool pool : pools) {
            if (pool.calibrates()) {
                pool.calibrate(
                        total,
                        group.number,
                        evidence.matches.groups(),
                        weights,
                        values,
                        evidence.leans().heights());
            }
        }
        for (int i = 0; i < matches.length && !allCalibrate; i++) {
            int row = matches[i];
            Pool pool = ofSlice[evidence.grouping().slices[row]];
            if (weights[row] != 1 && pool != null && !pool.calibrates()) {
                total.addRow(row, weights[row], y(row), 0);
            }
        }
    }

    private double y(int row) {
        return values == null ? 1 : values[row];
    }

    private static double @Nullable [] presence(boolean @Nullable [] nulls) {
        if (nulls == null) {
            return null;
        }
        double[] presence = new double[nulls.length];
        for (int row = 0; row < nulls.length; row++) {
            presence[row] = nulls[row] ? 0 : 1;
        }
        return presence;
    }

    private Pools pools(Zone zone) {
        Map<PoolKey, Pool> pools = new LinkedHashMap<>();
        double zoneRows = 0;
        double unexplained = 0;
        for (Evidence.Open open : evidence.cells(zone)) {
            Slice slice = open.slice();
            CellSample sample = evidence.sample(slice);
            long uncertain = slice.cell.rows() - sample.certain;
            if (uncertain <= 0) {
                continue;
            }
            OptionalDouble total = uncertainTotal(slice, sample);
            boolean geometric = slice.pinned && open.cover().kind() != Cover.Kind.UNKNOWN;
            // Rows of one group value are alike. The cells of an unpinned zone already share a period, if a key has
            // one.
            PoolKey key = new PoolKey(slice.tree, slice.node.group, geometric, total.isPresent());
            Pool pool = pools.computeIfAbsent(key, absent -> new Pool(geometric, total.isPresent()));
            Leans.Applied lean = evidence.leans().of(slice);
            unexplained += (double) uncertain
                    * (lean != null && geometric
                            ? lean.lean().leaves(open.cover().share())
                            : 1);
            pool.addCell(
                    sample,
                    isCount,
                    open.cover().share(),
                    (double) uncertain,
                    total.orElse((double) uncertain) + (lean == null ? 0 : shift(lean, slice, total.isPresent())));
            ofSlice[slice.number()] = pool;
            zoneRows += (double) uncertain;
        }
        List<Pool> geometric = new ArrayList<>(pools.values());
        geometric.removeIf(pool -> !pool.isGeometric());
        return new Pools(geometric, zoneRows, unexplained);
    }

    /** By how much a lean changes the cell's uncertain total. */
    private double shift(Leans.Applied lean, Slice slice, boolean knowsTotal) {
        boolean byValue = !isCount && knowsTotal;
        double shift = !byValue
                ? lean.ofRows()
                : slice.isMeasure(call)
                        ? lean.ofMeasure()
                        : lean.ofRows() * Unseen.low(call.argument().range(slice));
        double[] heights = requireNonNull(evidence.leans().heights());
        Stretch rows = evidence.grouping().rowsOf(slice);
        for (int row = rows.firstCertain(); row < rows.to(); row++) {
            shift -= heights[row] * (byValue ? y(row) : 1);
        }
        return shift;
    }

    /** The total over a cell's rows that are not certain to be read, if its statistics give it. */
    private OptionalDouble uncertainTotal(Slice slice, CellSample sample) {
        if (!isCount && slice.isMeasure(call)) {
            return OptionalDouble.of(sample.rest(slice.cell.stats(), slice.slot(call), true));
        }
        Range range = call.argument().range(slice);
        if (slice.values(call) < 0 || !(isCount || range.isConstant())) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(
                (double) (slice.values(call) - sample.certainValues) * (isCount ? 1 : Unseen.low(range)));
    }

    /** Uses the inverse estimators if reading stopped on a count of matches among rows of one probability. */
    private boolean addInverse(EstimatedTotal total, double population) {
        Reading reading = evidence.grouping().reading();
        Row stop = reading.stop();
        if (stop == null || !evidence.grouping().plan().question().keys().isEmpty() || !evidence.usesEveryCutCell()) {
            return false;
        }
        Object last = call.rows().test(stop) ? call.argument().evaluate(stop::value) : null;
        double lastY = last == null ? 0 : isCount ? 1 : ((Number) last).doubleValue();
        IntToDoubleFunction added = row -> evidence.matches.groups()[row] < 0 ? 0 : y(row);
        double[] matches = DoubleStream.concat(
                        Arrays.stream(donors)
                                .filter(row -> evidence.grouping().matches.groups()[row] >= 0)
                                .mapToDouble(added),
                        DoubleStream.of(lastY))
                .toArray();
        if (matches.length < InverseSample.LEAST_MATCHES) {
            return false;
        }
        InverseSample inverse = InverseSample.of(population, donors.length + 1L, matches);
        // Residuals about the mean, scaled to the inverse variance, let this total combine with others.
        double mean = Arrays.stream(donors).mapToDouble(added).average().orElseThrow();
        double variance = Arrays.stream(donors)
                .mapToDouble(row -> evidence.weight(row)
                        * (evidence.weight(row) - 1)
                        * Math.pow(added.applyAsDouble(row) - mean, 2))
                .sum();
        double scale = variance > 0 ? Math.sqrt(Math.max(0, inverse.sumVariance()) / variance) : 0;
        total.addModel(inverse.sum(), inverse.count(), isCount);
        evidence.noteInverse();
        for (int row : donors) {
            total.addResidual(row, scale * (added.applyAsDouble(row) - mean));
        }
        return true;
    }
}
