package dev.riffle.aggregate;

import dev.riffle.QueryInterruptedException;
import dev.riffle.estimate.Argument;
import dev.riffle.estimate.CellSample;
import dev.riffle.estimate.Stretch;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Input;
import dev.riffle.expression.Literal;
import dev.riffle.expression.Range;
import dev.riffle.plan.Plan;
import dev.riffle.plan.Question;
import dev.riffle.plan.Slice;
import dev.riffle.read.Reading;
import dev.riffle.read.Room;
import dev.riffle.row.RowSizes;
import dev.riffle.row.Type;
import dev.riffle.snapshot.CellIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the output groups of a plan, and sorts its cells and sample rows into them. */
final class Grouping {
    // On the heap, until the answer is made: a group, each of its aggregates, and a row's part in an aggregate.
    private static final int GROUP_BYTES = 400;
    private static final int CALL_BYTES = 400;
    private static final int VALUE_BYTES = 24;

    private final Room room;
    private final Set<String> longTexts = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Plan plan;
    private final Question question;
    private final Reading reading;
    private final Map<List<@Nullable Object>, OutputGroup> groups = new LinkedHashMap<>();
    private final Map<Integer, long[]> codes = new HashMap<>();
    private final List<Zone> zones = new ArrayList<>();
    private final Map<Expression, Argument> arguments = new HashMap<>();
    private final Map<Argument, @Nullable CellSample[]> samples = new HashMap<>();

    // The groups that whole cells show have the numbers below this.
    private final int knownGroups;

    /** For each sample row. */
    final double[] weights;

    /** For each sample row, the number of its slice. */
    final int[] slices;

    /** The rows that satisfy WHERE. */
    final Matches matches;

    final RowOrder order;

    Grouping(Plan plan, Reading reading, Room room) {
        this.room = room;
        this.plan = plan;
        this.question = plan.question();
        this.reading = reading;
        if (question.keys().isEmpty()) {
            open(List.of());
        } else {
            plan.slices().stream()
                    .filter(slice -> slice.pinned && slice.cover(0).isAll())
                    .forEach(slice -> open(slice.keyValues()));
        }
        knownGroups = groups.size();
        order = new RowOrder(reading, plan.cut().size());
        weights = order.weights;
        slices = order.slices;
        int[] rowGroups = new int[weights.length];
        Arrays.fill(rowGroups, -1);
        KeyFinder keys = new KeyFinder(plan, key -> open(key).number);
        for (int batch = 0; batch < order.batches.size(); batch++) {
            QueryInterruptedException.check();
            keys.find(order.batches.get(batch), order.numbers(batch), rowGroups);
        }
        if (!question.keys().isEmpty()) {
            plan.cut().forEach(this::openWitnessed);
        }
        matches = Matches.of(rowGroups, groups.size());
        findZones();
        if (reading.isComplete() && !plan.cut().isEmpty() && !question.keys().isEmpty()) {
            markHeldWhole();
        }
    }

    Plan plan() {
        return plan;
    }

    Reading reading() {
        return reading;
    }

    Collection<OutputGroup> groups() {
        return groups.values();
    }

    List<Zone> zones() {
        return zones;
    }

    @Nullable
    OutputGroup find(List<@Nullable Object> key) {
        return groups.get(key);
    }

    /** Aggregates of one column share its values. */
    Argument argument(Expression expression, IntPredicate needed, IntPredicate counts) {
        room.take(
                expression.equals(Literal.of(1)) ? 0 : (long) VALUE_BYTES * weights.length,
                "aggregates of sample rows");
        return Arguments.isPlain(expression)
                ? arguments.computeIfAbsent(expression, plain -> Arguments.of(plain, this, needed, counts, this::hold))
                : Arguments.of(expression, this, needed, counts, this::hold);
    }

    /** Of a column that holds no texts, for each sample row. */
    long[] codes(int column) {
        return codes.computeIfAbsent(column, order::codes);
    }

    CellSample sample(Slice slice, Argument argument, Type type) {
        @Nullable
        CellSample[] known = samples.computeIfAbsent(
                argument, absent -> new CellSample[plan.cut().size()]);
        CellSample sample = known[slice.number()];
        if (sample == null) {
            sample = new CellSample(rowsOf(slice), weights, argument, type);
            known[slice.number()] = sample;
        }
        return sample;
    }

    boolean isChance(OutputGroup group) {
        int[] rows = matches.rows()[group.number];
        return group.number >= knownGroups && (rows.length == 0 || (rows.length == 1 && weights[rows[0]] > 1));
    }

    Stretch rowsOf(Slice slice) {
        return order.of(slice.number());
    }

    private OutputGroup open(List<@Nullable Object> key) {
        return groups.computeIfAbsent(key, values -> {
            room.take(GROUP_BYTES + (long) CALL_BYTES * question.asked().size(), "groups");
            values.forEach(this::hold);
            return new OutputGroup(groups.size(), values);
        });
    }

    /** Long texts count here, since the rows that were read may have let theirs go. */
    private void hold(@Nullable Object value) {
        if (value instanceof String text && RowSizes.bulk(1, 1, text.length()) > 0 && longTexts.add(text)) {
            room.take(text.length(), "long strings");
        }
    }

    // Some row has the cell's least value of a column, and some row its greatest. If that alone makes the row match and
    // fixes its group, the group exists although no sample row shows it.
    private void openWitnessed(Slice slice) {
        QueryInterruptedException.check();
        if (slice.pinned && groups.containsKey(slice.keyValues())) {
            return;
        }
        for (int column : question.columns()) {
            Range range = slice.range(column);
            int slot = slice.tree.family.spec().tracked().slot(column);
            if (slot < 0 || !range.hasValues()) {
                continue;
            }
            for (boolean upper : List.of(false, true)) {
                Range end = Range.of(upper ? range.high() : range.low());
                Bounds witness = other -> other == column ? end : slice.range(other);
                if (slice.cell.stats().reaches(slot, upper)
                        && question.where().cover(witness, slice.tree).isAll()) {
                    List<Range> keys = question.keys().stream()
                            .map(key -> key.range(witness))
                            .toList();
                    if (keys.stream().allMatch(Range::isConstant)) {
                        open(Range.constants(keys));
                    }
                }
            }
        }
    }

    private void findZones() {
        Map<List<Range>, Zone> byKeys = new LinkedHashMap<>();
        for (Slice slice : plan.cut()) {
            byKeys.computeIfAbsent(slice.keys, keys -> new Zone(byKeys.size(), keys, new ArrayList<>()))
                    .slices()
                    .add(slice);
        }
        zones.addAll(byKeys.values());
        // Zones are looked up by the keys that they fix, so that each group is held against few of them.
        Map<List<Integer>, Map<List<@Nullable Object>, List<Zone>>> byFixed = new LinkedHashMap<>();
        for (Zone zone : zones) {
            List<Integer> fixed = IntStream.range(0, zone.keys().size())
                    .filter(key -> zone.keys().get(key).isConstant())
                    .boxed()
                    .toList();
            byFixed.computeIfAbsent(fixed, keys -> new HashMap<>())
                    .computeIfAbsent(pick(Range.constants(zone.keys()), fixed), values -> new ArrayList<>())
                    .add(zone);
        }
        for (OutputGroup group : groups()) {
            QueryInterruptedException.check();
            byFixed.forEach((fixed, byValues) -> byValues.getOrDefault(pick(group.key, fixed), List.of()).stream()
                    .filter(zone -> Zone.admits(zone.keys(), group.key))
                    .forEach(group.zones::add));
        }
    }

    private void markHeldWhole() {
        List<Integer> keyColumns = question.keys().stream()
                .map(key -> key instanceof Input input ? input.index() : -1)
                .toList();
        List<List<Predicate<OutputGroup>>> tables = plan.eras().stream()
                .map(era -> IntStream.range(0, era.stored().families().size())
                        .filter(family -> {
                            List<Integer> columns =
                                    era.stored().families().get(family).groups();
                            return !columns.isEmpty() && keyColumns.containsAll(columns);
                        })
                        .mapToObj(family -> holdsWhole(era, family, keyColumns))
                        .toList())
                .toList();
        for (OutputGroup group : groups()) {
            group.heldWhole = tables.stream().allMatch(era -> era.stream().anyMatch(table -> table.test(group)));
        }
    }

    private static Predicate<OutputGroup> holdsWhole(CellIndex era, int family, List<Integer> keyColumns) {
        Set<List<@Nullable Object>> sampled = era.sampledGroups(family);
        List<Integer> places = era.stored().families().get(family).groups().stream()
                .map(keyColumns::indexOf)
                .toList();
        return group -> !sampled.contains(pick(group.key, places));
    }

    private static List<@Nullable Object> pick(List<@Nullable Object> values, List<Integer> places) {
        List<@Nullable Object> picked = new ArrayList<>(places.size());
        places.forEach(place -> picked.add(values.get(place)));
        return picked;
    }
}
