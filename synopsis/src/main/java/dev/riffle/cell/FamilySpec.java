package dev.riffle.cell;

import dev.riffle.block.Shelf;
import dev.riffle.definition.Shape;
import dev.riffle.row.Schema;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a family divides rows: by the values of its group columns, crossed with the ranges of its axes.
 *
 * @param name identifies the family in the store and in plans
 * @param cellWeight the family's claim on the cells that are spare once every group has one
 * @param hasHeaps whether its cells have outlier cut-offs
 */
public record FamilySpec(
        String name,
        Shelf shelf,
        Schema schema,
        List<Integer> groups,
        List<AxisSpec> axes,
        Tracked tracked,
        double cellWeight,
        boolean hasHeaps) {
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
                false);
    }

    /** A cell that counts its matched rows stays exact under an inner join, unless it has both kinds. */
    private static List<Integer> withWitnesses(Schema schema, List<Integer> columns) {
        return Stream.concat(
                        columns.stream(), schema.lookups().stream().map(lookup -> schema.indexOf(lookup.witness())))
                .toList();
    }

    /** A family of groups, which spare cells cross with the first index column. */
    public static FamilySpec ofGroups(String kind, Shelf shelf, Shape shape, List<Integer> groups) {
        List<AxisSpec> axes = shape.index().stream()
                .limit(1)
                .filter(first -> !groups.contains(first.column()))
                .map(first -> AxisSpec.of(shape.schema(), first, AxisSpec.MAX_RANGES, 1))
                .toList();
        return of(kind, shelf, shape.schema(), groups, axes, shape.measures()).withCellWeight(4);
    }

    public FamilySpec withCellWeight(double weight) {
        return new FamilySpec(name, shelf, schema, groups, axes, tracked, weight, hasHeaps);
    }

    public FamilySpec withHeaps() {
        return new FamilySpec(name, shelf, schema, groups, axes, tracked, cellWeight, tracked.measures() > 0);
    }
}
