package dev.riffle.estimate;

import static java.util.Objects.requireNonNull;

import dev.riffle.InvalidInputException;
import dev.riffle.QueryInterruptedException;
import dev.riffle.cell.Moments;
import dev.riffle.cell.Sum;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Range;
import dev.riffle.row.Row;
import dev.riffle.sql.Aggregate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What the cells and the sample rows say about one aggregate, for every output group. */
final class Evidence {
    /**
     * One group's share.
     *
     * @param settled from the statistics of cells
     * @param constants the value and count of each settled cell, for the aggregates that need each value
     * @param matches the places of the sample rows that add a value
     */
    record Share(Known settled, Map<Object, Long> constants, List<Integer> matches) {}

    /**
     * A cut cell whose rows of weight above 1 may match.
     *
     * @param cover of those rows
     */
    record Open(Slice slice, Cover cover, Unseen unseen) {}

    private final Grouping grouping;
    private final Question.Call call;
    private final List<SampleRow> rows;
    private final @Nullable Object[] values;
    private final boolean[] matched;
    private final List<Share> shares = new ArrayList<>();
    private final List<List<Open>> zoneCells = new ArrayList<>();
    private final List<Unseen> zoneUnseen = new ArrayList<>();

    Evidence(Grouping grouping, int index) {
        this.grouping = grouping;
        this.call = grouping.plan().question().calls().get(index);
        this.rows = grouping.reading().rows();
        this.values = new Object[rows.size()];
        this.matched = new boolean[rows.size()];
        grouping.groups()
                .forEach(group ->
                        shares.add(new Share(new Known(call.argument().type()), new HashMap<>(), new ArrayList<>())));
        grouping.plan().slices().stream().filter(slice -> slice.settles(index)).forEach(this::settle);
        for (int row = 0; row < rows.size(); row++) {
            if (rows.get(row).slice().isCut(index)) {
                evaluate(row);
            }
        }
        for (Zone zone : grouping.zones()) {
            List<Open> open = zone.slices().stream()
                    .filter(slice -> slice.isCut(index))
                    .map(this::open)
                    .flatMap(Optional::stream)
                    .toList();
            zoneCells.add(open);
            zoneUnseen.add(open.stream().map(Open::unseen).reduce(Unseen.NOTHING, Unseen::plus));
        }
    }

    Grouping grouping() {
        return grouping;
    }

    Question.Call call() {
        return call;
    }

    /** Whether every cell that is read is read for this aggregate. */
    boolean usesEveryCutCell() {
        return zoneCells.stream().mapToInt(List::size).sum() == grouping.plan().cutCells();
    }

    Share share(OutputGroup group) {
        QueryInterruptedException.check();
        return shares.get(group.number);
    }

    List<Open> cells(Zone zone) {
        return zoneCells.get(zone.number());
    }

    Unseen unseen(Zone zone) {
        return zoneUnseen.get(zone.number());
    }

    Unseen unseen(OutputGroup group) {
        QueryInterruptedException.check();
        return group.heldWhole
                ? Unseen.NOTHING
                : group.zones.stream().map(this::unseen).reduce(Unseen.NOTHING, Unseen::plus);
    }

    /** The settled cells and the matching sample rows, each row counted once. */
    Known seen(OutputGroup group) {
        Known seen = share(group).settled.copy();
        share(group).matches.forEach(row -> seen.add(requireNonNull(values[row]), 1));
        return seen;
    }

    /** The argument for a sample row, whether or not the row matches. */
    @Nullable
    Object value(int row) {
        return values[row];
    }

    /** A numeric argument; 0 for NULL. */
    double number(int row) {
        return values[row] instanceof Number number ? number.doubleValue() : 0;
    }

    double weight(int row) {
        return rows.get(row).weight();
    }

    /** The group to which a sample row adds a value, if any. */
    @Nullable
    OutputGroup groupOf(int row) {
        return matched[row] ? grouping.groupOf(row) : null;
    }

    /** The sample rows of weight above 1 in open cells. They show what the rows that were not read are like. */
    int[] donors() {
        return zoneCells.stream()
                .flatMap(List::stream)
                .flatMapToInt(open -> Arrays.stream(grouping.rowsOf(open.slice)))
                .filter(row -> weight(row) > 1)
                .toArray();
    }

    private void settle(Slice slice) {
        QueryInterruptedException.check();
        Share share = share(requireNonNull(grouping.find(slice.keyValues())));
        share.settled.add(slice, call);
        if (call.kind() == Aggregate.Kind.PERCENTILE || call.kind() == Aggregate.Kind.COUNT_DISTINCT) {
            share.constants.merge(requireNonNull(call.argument().range(slice).low()), slice.cell.rows(), Long::sum);
        }
    }

    private void evaluate(int place) {
        QueryInterruptedException.check();
        Row row = rows.get(place).row();
        OutputGroup group = grouping.groupOf(place);
        Expression filter = call.aggregate().filter();
        if (group != null && (filter == null || Boolean.TRUE.equals(filter.evaluate(row::value)))) {
            values[place] = call.argument().evaluate(row::value);
            matched[place] = values[place] != null;
            if (matched[place]) {
                share(group).matches.add(place);
            }
            return;
        }
        try {
            values[place] = call.argument().evaluate(row::value);
        } catch (InvalidInputException e) {
            // A database would not evaluate the argument for this row, so its failure is not the query's.
            values[place] = null;
        }
    }

    private Optional<Open> open(Slice slice) {
        QueryInterruptedException.check();
        Reading reading = grouping.reading();
        Bounds bounds = reading.hasOutliers() ? slice.withinCutoffs() : slice;
        Cover cover = call.rows().cover(bounds, slice.part::isRanged);
        Range matching = call.argument().range(call.rows().narrow(bounds));
        if (cover.isNone() || !matching.hasValues()) {
            return Optional.empty();
        }
        int[] read = grouping.rowsOf(slice);
        long count = slice.values(call) < 0
                ? slice.cell.rows() - read.length
                : slice.values(call)
                        - Arrays.stream(read).filter(row -> values[row] != null).count();
        if (count <= 0) {
            return Optional.of(new Open(slice, cover, Unseen.NOTHING));
        }
        double threshold = Math.max(slice.cell.threshold(), slice.part.overall().threshold());
        Unseen unseen = Unseen.of(count, call.argument().range(bounds), 1 / threshold / Math.min(1, reading.depth()));
        if (slice.isMeasure(call)) {
            Moments all = slice.cell.stats().moments(slice.slot(call));
            double squares = all.squares()
                    + all.count() * all.mean() * all.mean()
                    + slice.cell.stats().squaresError(slice.slot(call));
            double readSquares = Arrays.stream(read)
                    .mapToDouble(row -> number(row) * number(row))
                    .sum();
            // The allowance keeps the limit true when a huge outlier's square has rounded the others away.
            unseen = unseen.knowing(sumWithout(slice, row -> true), squares * (1 + 1e-9) - readSquares);
        }
        return Optional.of(new Open(slice, cover, unseen.within(matching)));
    }

    /** The exact sum of a measure over a cell, less some of its sample rows. */
    double sumWithout(Slice slice, IntPredicate leftOut) {
        Sum sum = slice.cell.stats().sum(slice.slot(call));
        for (int row : grouping.rowsOf(slice)) {
            if (values[row] != null && leftOut.test(row)) {
                sum.subtract(rows.get(row).row().code(call.column()));
            }
        }
        return sum.doubleValue();
    }
}
