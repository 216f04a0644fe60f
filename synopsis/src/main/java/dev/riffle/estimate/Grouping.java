package dev.riffle.estimate;

import dev.riffle.QueryInterruptedException;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Input;
import dev.riffle.expression.Range;
import dev.riffle.row.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the output groups of a plan, and sorts its cells and sample rows into them. */
final class Grouping {
    private final Plan plan;
    private final Question question;
    private final Reading reading;
    private final Map<List<@Nullable Object>, OutputGroup> groups = new LinkedHashMap<>();
    private final List<Zone> zones = new ArrayList<>();
    private final @Nullable OutputGroup[] rowGroups;
    private final int[][] sliceRows;

    Grouping(Plan plan, Reading reading) {
        this.plan = plan;
        this.question = plan.question();
        this.reading = reading;
        List<SampleRow> rows = reading.rows();
        rowGroups = new OutputGroup[rows.size()];
        if (question.keys().isEmpty()) {
            open(List.of());
        }
        plan.slices().stream()
                .filter(slice -> slice.pinned && slice.cover(0).isAll())
                .forEach(slice -> open(slice.keyValues()));
        int[] counts = new int[plan.cut().size()];
        for (int row = 0; row < rows.size(); row++) {
            QueryInterruptedException.check();
            counts[rows.get(row).slice().number]++;
            rowGroups[row] = rows.get(row).matches() ? open(key(rows.get(row))) : null;
        }
        sliceRows = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int row = rows.size() - 1; row >= 0; row--) {
            int slice = rows.get(row).slice().number;
            sliceRows[slice][--counts[slice]] = row;
        }
        if (!question.keys().isEmpty()) {
            plan.cut().forEach(this::openWitnessed);
        }
        findZones();
        if (reading.isComplete() && !plan.cut().isEmpty()) {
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

    /** The group of the sample row at this place; null if it does not satisfy WHERE. */
    @Nullable
    OutputGroup groupOf(int row) {
        return rowGroups[row];
    }

    /** The places of a cut cell's sample rows. */
    int[] rowsOf(Slice slice) {
        return sliceRows[slice.number];
    }

    private OutputGroup open(List<@Nullable Object> key) {
        return groups.computeIfAbsent(key, values -> new OutputGroup(groups.size(), values));
    }

    private List<@Nullable Object> key(SampleRow row) {
        if (row.slice().pinned) {
            return row.slice().keyValues();
        }
        List<@Nullable Object> key = new ArrayList<>(question.keys().size());
        question.keys().forEach(expression -> key.add(Values.canonical(expression.evaluate(row.row()::value))));
        return key;
    }

    // Some row has the cell's least value of a column, and some row its greatest. If that alone makes the row match and
    // fixes its group, the group exists although no sample row shows it.
    private void openWitnessed(Slice slice) {
        QueryInterruptedException.check();
        for (int column : question.columns()) {
            Range range = slice.range(column);
            int slot = slice.part.family().spec().tracked().slot(column);
            if (slot < 0 || !range.hasValues()) {
                continue;
            }
            for (boolean upper : List.of(false, true)) {
                Range end = Range.of(upper ? range.high() : range.low());
                Bounds witness = other -> other == column ? end : slice.range(other);
                if (slice.cell.stats().reaches(slot, upper)
                        && question.where().cover(witness, other -> false).isAll()) {
                    List<Range> keys = question.keys().stream()
                            .map(key -> key.range(witness))
                            .toList();
                    if (keys.stream().allMatch(Range::isConstant)) {
                        open(Slice.constants(keys));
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
                    .computeIfAbsent(pick(Slice.constants(zone.keys()), fixed), values -> new ArrayList<>())
                    .add(zone);
        }
        for (OutputGroup group : groups()) {
            QueryInterruptedException.check();
            byFixed.forEach((fixed, byValues) -> byValues.getOrDefault(pick(group.key, fixed), List.of()).stream()
                    .filter(zone -> zone.admits(group.key))
                    .forEach(group.zones::add));
        }
    }

    private void markHeldWhole() {
        List<Integer> keyColumns = question.keys().stream()
                .map(key -> key instanceof Input input ? input.index() : -1)
                .toList();
        List<List<Predicate<OutputGroup>>> tables = plan.partitions().stream()
                .map(partition -> partition.families().stream()
                        .filter(family -> !family.groups().isEmpty() && keyColumns.containsAll(family.groups()))
                        .map(family -> holdsWhole(family, keyColumns))
                        .toList())
                .toList();
        for (OutputGroup group : groups()) {
            group.heldWhole =
                    tables.stream().allMatch(partition -> partition.stream().anyMatch(table -> table.test(group)));
        }
    }

    private static Predicate<OutputGroup> holdsWhole(Family family, List<Integer> keyColumns) {
        Set<List<@Nullable Object>> sampled = new HashSet<>();
        for (Cell cell : family.cells()) {
            if (cell.threshold() < 1) {
                sampled.add(Slice.constants(family.groups().stream()
                        .map(column -> family.range(cell, column))
                        .toList()));
            }
        }
        List<Integer> places = family.groups().stream().map(keyColumns::indexOf).toList();
        return group -> !sampled.contains(pick(group.key, places));
    }

    private static List<@Nullable Object> pick(List<@Nullable Object> values, List<Integer> places) {
        List<@Nullable Object> picked = new ArrayList<>(places.size());
        places.forEach(place -> picked.add(values.get(place)));
        return picked;
    }
}
