package dev.riffle.advise;

import dev.riffle.answer.Sample;
import dev.riffle.block.Block;
import dev.riffle.block.HeldSnapshot;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.Selection;
import dev.riffle.condense.Condenser;
import dev.riffle.definition.Shape;
import dev.riffle.maintain.MaintainedPartition;
import dev.riffle.row.Codes;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import dev.riffle.synopsis.Layout;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.jspecify.annotations.Nullable;

/**
 * A stream like the one that a sample was drawn from, on which any shape can be tried. Each sample row comes about as often
 * as it has weight. Copies would lie on one point, which cells could tell apart unduly well, so each takes the values of a
 * nearby row in the columns that ranges are made of.
 */
final class StandIn {
    private static final int MOST_ROWS = 3_000_000;
    private static final int MOST_VALUES = 24_000_000;
    /** How far a copy moves at most, as a share of all rows in the order of a column. */
    private static final double BLUR = 0.05;
    /** A budget is lowered for the trial until the stream has so many rows for each that is held. */
    private static final int LEAST_WEIGHT = 5;

    private final Schema schema;
    private final List<Row> rows = new ArrayList<>();
    private final int[] copies;
    private final Map<Integer, int[]> donors = new HashMap<>();
    private final double thinning;
    private final int partitions;

    /** The sample of a stream with so many rows, in so many partitions. */
    StandIn(Sample sample, long streamRows, int partitions, Set<Integer> ranged, @Nullable Integer time) {
        this.schema = sample.schema();
        this.partitions = partitions;
        this.thinning = Math.min(1, Math.min(MOST_ROWS, (double) MOST_VALUES / schema.size()) / (double) streamRows);
        IntStream.Builder all = IntStream.builder();
        double due = 0.5;
        for (Sample.Weighted weighted : sample.rows()) {
            due += thinning * weighted.weight();
            if (due >= 1) {
                Row.Builder row = new Row.Builder(schema);
                IntStream.range(0, schema.size())
                        .forEach(column -> row.value(column, weighted.values().get(column)));
                for (; due >= 1; due--) {
                    all.add(rows.size());
                }
                rows.add(row.build(0));
            }
        }
        copies = all.build().toArray();
        Random random = new Random(1);
        PermutationSampler.shuffle(random::nextLong, copies);
        if (time != null) {
            int[] order = inOrder(time);
            Arrays.setAll(order, place -> copies[order[place]]);
            System.arraycopy(order, 0, copies, 0, copies.length);
        }
        ranged.stream()
                .filter(column -> !Codes.isText(schema.type(column)))
                .forEach(column -> donors.put(column, blur(column, random)));
    }

    /** The part of a shape's budget that a trial has room for. Errors there are higher by the root of it. */
    double shareOfBudget(Shape shape) {
        return thinning == 1
                ? 1
                : Math.min(
                        1,
                        Math.max(Shape.MIN_BUDGET, (double) copies.length / partitions / LEAST_WEIGHT)
                                / shape.budget());
    }

    Snapshot under(Shape wanted) {
        Shape shape = wanted.withBudget((int) Math.round(shareOfBudget(wanted) * wanted.budget()));
        Layout layout = new Layout(shape);
        Condenser condenser = Condenser.ofRows(shape, Clock.systemUTC());
        Map<Long, MaintainedPartition> maintained = new HashMap<>();
        Draws draws = new Draws(shape.seed());
        for (int copy = 0; copy < copies.length; copy++) {
            condenser.add(row(copy, draws.ofPosition(0, copy)));
            if (condenser.isFull() || copy == copies.length - 1) {
                condenser
                        .flush()
                        .forEach(delta -> maintained
                                .computeIfAbsent(
                                        delta.partition(), id -> MaintainedPartition.restore(layout, id, List.of()))
                                .merge(delta.bytes()));
            }
        }
        Map<Long, List<Block>> blocks = new HashMap<>();
        maintained.forEach((id, partition) -> blocks.put(id, partition.changes().added()));
        return HeldSnapshot.of(shape, 0, blocks);
    }

    private Row row(int copy, long draw) {
        Row.Builder row = new Row.Builder(schema);
        for (int column = 0; column < schema.size(); column++) {
            int[] donor = donors.get(column);
            row.copy(column, rows.get(donor == null ? copies[copy] : donor[copy]), column);
        }
        return row.build(draw);
    }

    /** For each copy, the row whose value it takes. Steps turn back at the ends, so every value stays as common as it was. */
    private int[] blur(int column, Random random) {
        int[] order = inOrder(column);
        int[] donor = new int[copies.length];
        int reach = (int) (BLUR * order.length);
        for (int place = 0; place < order.length; place++) {
            int near = Math.abs(place + random.nextInt(-reach, reach + 1));
            donor[order[place]] = copies[order[Math.min(near, 2 * (order.length - 1) - near)]];
        }
        return donor;
    }

    private int[] inOrder(int column) {
        long[] codes = Arrays.stream(copies)
                .mapToLong(row -> rows.get(row).isNull(column)
                        ? Long.MIN_VALUE
                        : rows.get(row).code(column))
                .toArray();
        Selection order = new Selection(IntStream.range(0, copies.length).toArray());
        order.sort(0, copies.length, codes);
        return IntStream.range(0, copies.length).map(order::row).toArray();
    }

    /** The combinations of these columns' values, with those that the sample has probably missed (Chao's estimate). */
    double groups(List<Integer> columns) {
        Map<List<?>, Long> counts = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> Arrays.asList(columns.stream().map(row::value).toArray()), Collectors.counting()));
        double once = Collections.frequency(counts.values(), 1L);
        double twice = Collections.frequency(counts.values(), 2L);
        return Math.min((double) copies.length / thinning, counts.size() + once * (once - 1) / (2 * (twice + 1)));
    }
}
