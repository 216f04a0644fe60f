package dev.riffle.cell;

import dev.riffle.block.Shelf;
import dev.riffle.definition.Shape;
import dev.riffle.row.Schema;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a family divides rows: by the values of its group columns, crossed with the ranges of its axes.
 *
 * @param name identifies the family in the store and in plans
 * @param cellWeight the family's claim on the cells that are spare once every group has one
 * @param sketch what each cell has beside its statistics
 * @param shelf where its blocks are kept, which says nothing of how it is read
 */
public record FamilySpec(
        String name,
        Shelf shelf,
        Schema schema,
        List<Integer> groups,
        List<AxisSpec> axes,
        Tracked tracked,
        double cellWeight,
        Set<Trait> traits,
        Sketch.@Nullable Spec sketch) {
    /** What a family declares of itself. Plans and readers know a family by these, its groups and its axes alone. */
    public enum Trait {
        /** Its cells have outlier cut-offs. */
        HEAPS,
        /** Its sample helps any question, and not only those that read its columns. */
        GENERAL,
        /** Its rates follow the size of its first measure: large values are read first, and its cells are never pooled. */
        BY_SIZE,
        /** Its rates follow the age of its cells, so a task counts rows in it well before it decides on them. */
        BY_AGE,
        /** It holds no rows, and is one of many alike, of which a plan tries only the few that fit best. */
        ROWLESS,
        /** A synopsis that began in format 1 lacks it, and goes on without. Such families come last. */
        OPTIONAL
    }

    // For a group: the last hour by fives of minutes, a working day by quarters, a day by hours, a week by sixes, a
    // month by days.
    private static final Reach OF_GROUPS = Reach.of(Grain.FIVE_MINUTES, 18, Grain.FIVE_MINUTES)
            .then(Grain.QUARTER_HOUR, 36, Grain.QUARTER_HOUR)
            .then(Grain.HOUR, 36, Grain.HOUR)
            .then(Grain.SIX_HOURS, 9, Grain.DAY)
            .then(Grain.DAY, 40, Grain.DAY)
            .then(Grain.MONTH, 24, Grain.MONTH)
            .then(Grain.YEAR, 10, Grain.YEAR);

    public FamilySpec {
        traits = Set.copyOf(traits);
    }

    /** A family with sums of these measures and bounds of its axes' columns. */
    public static FamilySpec of(
            String kind,
            Shelf shelf,
            Schema schema,
            List<Integer> groups,
            List<AxisSpec> axes,
            List<Integer> measures) {
        List<Integer> bounded = axes.stream()
                .map(AxisSpec::column)
                .filter(column -> column >= 0)
                .toList();
        List<Integer> named = groups.isEmpty() ? bounded : groups;
        String name = named.isEmpty()
                ? kind
                : named.stream().map(schema::name).collect(Collectors.joining(", ", kind + "(", ")"));
        return new FamilySpec(
                name,
                shelf,
                schema,
                groups,
                axes,
                new Tracked(schema, measures, withWitnesses(schema, bounded)),
                1,
                Set.of(),
                null);
    }

    /** A cell that counts its matched rows stays exact under an inner join, unless it has both kinds. */
    private static List<Integer> withWitnesses(Schema schema, List<Integer> columns) {
        return Stream.concat(
                        columns.stream(), schema.lookups().stream().map(lookup -> schema.indexOf(lookup.witness())))
                .toList();
    }

    /** A family of groups, which spare cells cross with the recent column, or else with the first of the index. */
    public static FamilySpec ofGroups(String kind, Shelf shelf, Shape shape, List<Integer> groups) {
        if (shape.recent() != null && !groups.contains(shape.recent())) {
            return of(kind, shelf, shape.schema(), groups, List.of(AxisSpec.ofTime(shape, OF_GROUPS)), shape.measures())
                    .withCellWeight(18);
        }
        List<AxisSpec> axes = shape.index().stream()
                .limit(1)
                .filter(first -> !groups.contains(first.column()))
                .map(first -> AxisSpec.of(shape.schema(), first, AxisSpec.MAX_RANGES, 1))
                .toList();
        return of(kind, shelf, shape.schema(), groups, axes, shape.measures()).withCellWeight(5);
    }

    public FamilySpec withCellWeight(double weight) {
        return new FamilySpec(name, shelf, schema, groups, axes, tracked, weight, traits, sketch);
    }

    public FamilySpec with(Trait trait) {
        Set<Trait> more = EnumSet.of(trait);
        more.addAll(traits);
        return new FamilySpec(name, shelf, schema, groups, axes, tracked, cellWeight, more, sketch);
    }

    /** The same with a sketch in each cell. It is named for the sketch. */
    public FamilySpec with(Sketch.Spec spec) {
        return new FamilySpec(spec.familyName(schema), shelf, schema, groups, axes, tracked, cellWeight, traits, spec);
    }

    /** Whether it has a time axis, whose ranges merge as they age. */
    public boolean ages() {
        return !axes.isEmpty() && axes.get(0).reach() != null;
    }

    /** Whether its cells are found by a column, or have statistics of it. */
    public boolean reads(int column) {
        return groups.contains(column) || tracked.slot(column) >= 0;
    }

    /** Whether a column may bear on the cell that a row lies in. */
    public boolean divides(int column) {
        for (AxisSpec axis : axes) {
            if (axis.column() == column || axis.column() < 0) {
                return true;
            }
        }
        return groups.contains(column);
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** Without measures there is nothing to cut off. */
    public boolean hasHeaps() {
        return is(Trait.HEAPS) && tracked.measures() > 0;
    }
}
