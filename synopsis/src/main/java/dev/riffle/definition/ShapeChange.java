package dev.riffle.definition;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** What of a stored shape can be carried over to an edited one. Columns are matched by name. */
public final class ShapeChange {
    private ShapeChange() {}

    /** The differences that no stored synopsis can follow, one line each. */
    public static List<String> impossible(Shape stored, Shape wanted) {
        Set<String> fixed = new HashSet<>(Set.of("name", "seed", "key"));
        stored.schema().names().forEach(column -> fixed.add("columns." + column));
        stored.schema().lookups().forEach(lookup -> fixed.add("lookups." + lookup.name()));
        if (!periods(stored).equals(periods(wanted))) {
            fixed.add("partition");
        }
        return ShapeText.differences(stored, wanted, fixed::contains);
    }

    /** The structures of past rows over the wanted columns, less those that are no longer wanted at all. */
    public static Shape carry(Shape past, Shape wanted) {
        Function<List<Integer>, List<Integer>> moved = columns -> columns.stream()
                .map(column -> wanted.schema().indexOf(past.schema().name(column)))
                .toList();
        List<Integer> smallGroups = moved.apply(past.smallGroups());
        List<Integer> strata = moved.apply(past.strata());
        // A column that only moves between the two keeps the exact totals that it had.
        boolean keepsStrata = !wanted.strata().isEmpty()
                || strata.stream()
                        .anyMatch(column -> wanted.smallGroups().contains(column) && !smallGroups.contains(column));
        return new Shape(
                wanted.name(),
                wanted.schema(),
                wanted.derived(),
                moved.apply(past.measures()),
                past.index().stream()
                        .map(index -> new IndexColumn(
                                moved.apply(List.of(index.column())).get(0), index.splits()))
                        .toList(),
                smallGroups.stream()
                        .filter(column -> wanted.smallGroups().contains(column)
                                || (wanted.strata().contains(column) && !strata.equals(wanted.strata())))
                        .toList(),
                keepsStrata ? strata : List.of(),
                past.allocation(),
                past.budget(),
                wanted.seed(),
                wanted.key(),
                moved.apply(past.distinct()).stream()
                        .filter(wanted.distinct()::contains)
                        .toList(),
                wanted.workload().isEmpty() ? List.of() : past.workload(),
                wanted.partitioning(),
                past.recent() == null
                        ? null
                        : moved.apply(List.of(past.recent())).get(0),
                moved.apply(past.percentiles()).stream()
                        .filter(wanted.percentiles()::contains)
                        .toList(),
                past.budgetBytes(),
                past.emphasis());
    }

    /** The differences between a carried shape and the wanted one in what they divide rows by and keep of them. */
    public static List<String> structural(Shape carried, Shape wanted) {
        return ShapeText.differences(
                carried,
                wanted,
                key -> !Set.of("budget", "budget_bytes", "allocation", "emphasis")
                        .contains(key));
    }

    private static List<Object> periods(Shape shape) {
        Partitioning partitioning = shape.partitioning();
        return partitioning == null
                ? List.of()
                : List.of(shape.schema().name(partitioning.column()), partitioning.by());
    }
}
