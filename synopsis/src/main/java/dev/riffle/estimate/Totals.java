package dev.riffle.estimate;

import dev.riffle.expression.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/** Estimates the count or the sum of an aggregate's values, for each group. */
final class Totals {
    private record PoolKey(Slice.Part part, Object cells, boolean geometric, boolean knowsTotal) {}

    /** The pools of a zone: those to visit for any group, and those in which a group has matches. */
    private record Pools(List<Pool> geometric, Map<OutputGroup, List<Pool>> others, double rows) {}

    private final Evidence evidence;
    private final Question.Call call;
    private final boolean isCount;
    private final int[] donors;
    private final List<Pools> zones;

    Totals(Evidence evidence, boolean isCount) {
        this.evidence = evidence;
        this.call = evidence.call();
        this.isCount = isCount;
        this.donors = evidence.donors();
        this.zones = evidence.grouping().zones().stream().map(this::pools).toList();
    }

    Total of(OutputGroup group, Unseen unseen) {
        Evidence.Share share = evidence.share(group);
        double certain =
                isCount ? (double) share.settled().count() : share.settled().sum();
        for (int row : share.matches()) {
            certain += evidence.weight(row) == 1 ? y(row) : 0;
        }
        Residuals residuals = new Residuals(
                this::y,
                share.matches(),
                donors,
                isCount ? 1 : Unseen.low(unseen.values()),
                isCount ? 1 : Unseen.high(unseen.values()),
                unseen.weight());
        Total total = new Total(certain, residuals);
        double rows = group.zones.stream()
                .mapToDouble(zone -> zones.get(zone.number()).rows)
                .sum();
        if (!addInverse(total, rows)) {
            for (Zone zone : group.zones) {
                Pools pools = zones.get(zone.number());
                pools.geometric.forEach(pool -> pool.addTo(total, group));
                pools.others.getOrDefault(group, List.of()).forEach(pool -> pool.addTo(total, group));
            }
        }
        total.finish(rows, isCount);
        return total;
    }

    private double y(int row) {
        return isCount ? (evidence.value(row) == null ? 0 : 1) : evidence.number(row);
    }

    private Pools pools(Zone zone) {
        Map<PoolKey, Pool> pools = new LinkedHashMap<>();
        double zoneRows = 0;
        for (Evidence.Open open : evidence.cells(zone)) {
            Slice slice = open.slice();
            int[] rows = evidence.grouping().rowsOf(slice);
            long uncertain = slice.cell.rows()
                    - Arrays.stream(rows)
                            .filter(row -> evidence.weight(row) == 1)
                            .count();
            if (uncertain <= 0) {
                continue;
            }
            OptionalDouble total = uncertainTotal(slice);
            boolean geometric = slice.pinned && open.cover().kind() != Cover.Kind.UNKNOWN;
            // Rows of one group value are alike. The cells of an unpinned zone already share a period, if a key has
            // one.
            PoolKey key = new PoolKey(slice.part, slice.cell.key().group(), geometric, total.isPresent());
            Pool pool = pools.computeIfAbsent(key, absent -> new Pool(geometric, total.isPresent()));
            pool.addCell(open.cover().share(), (double) uncertain, total.orElse((double) uncertain));
            for (int row : rows) {
                if (evidence.weight(row) > 1) {
                    pool.addRow(row, evidence.weight(row), open.cover().share(), y(row), evidence.groupOf(row));
                }
            }
            zoneRows += (double) uncertain;
        }
        Map<OutputGroup, List<Pool>> others = new HashMap<>();
        for (Pool pool : pools.values()) {
            if (!pool.isGeometric()) {
                pool.groups()
                        .forEach(group -> others.computeIfAbsent(group, absent -> new ArrayList<>())
                                .add(pool));
            }
        }
        return new Pools(pools.values().stream().filter(Pool::isGeometric).toList(), others, zoneRows);
    }

    /** The total over a cell's rows that are not certain to be read, if its statistics give it. */
    private OptionalDouble uncertainTotal(Slice slice) {
        IntPredicate isCertain = row -> evidence.weight(row) == 1;
        if (!isCount && slice.isMeasure(call)) {
            return OptionalDouble.of(evidence.sumWithout(slice, isCertain));
        }
        Range range = call.argument().range(slice);
        if (slice.values(call) < 0 || !(isCount || range.isConstant())) {
            return OptionalDouble.empty();
        }
        long certain = Arrays.stream(evidence.grouping().rowsOf(slice))
                .filter(isCertain.and(row -> evidence.value(row) != null))
                .count();
        return OptionalDouble.of((double) (slice.values(call) - certain) * (isCount ? 1 : Unseen.low(range)));
    }

    /** Uses the inverse estimators if reading stopped on a count of matches among rows of one probability. */
    private boolean addInverse(Total total, double population) {
        Reading reading = evidence.grouping().reading();
        SampleRow stop = reading.stop();
        if (stop == null || !evidence.grouping().plan().question().keys().isEmpty() || !evidence.usesEveryCutCell()) {
            return false;
        }
        Object last = call.rows().test(stop.row()) ? call.argument().evaluate(stop.row()::value) : null;
        double lastY = last == null ? 0 : isCount ? 1 : ((Number) last).doubleValue();
        IntToDoubleFunction added = row -> evidence.groupOf(row) == null ? 0 : y(row);
        double[] matches = DoubleStream.concat(
                        Arrays.stream(donors)
                                .filter(row -> reading.rows().get(row).matches())
                                .mapToDouble(added),
                        DoubleStream.of(lastY))
                .toArray();
        if (matches.length < InverseSample.LEAST_MATCHES) {
            return false;
        }
        InverseSample sample = InverseSample.of(population, donors.length + 1L, matches);
        // Residuals about the mean, scaled to the inverse variance, let this total combine with others.
        double mean = Arrays.stream(donors).mapToDouble(added).average().orElseThrow();
        double variance = Arrays.stream(donors)
                .mapToDouble(row -> evidence.weight(row)
                        * (evidence.weight(row) - 1)
                        * Math.pow(added.applyAsDouble(row) - mean, 2))
                .sum();
        double scale = variance > 0 ? Math.sqrt(Math.max(0, sample.sumVariance()) / variance) : 0;
        total.addModel(sample.sum(), sample.count(), isCount);
        for (int row : donors) {
            total.addResidual(row, scale * (added.applyAsDouble(row) - mean));
        }
        return true;
    }
}
