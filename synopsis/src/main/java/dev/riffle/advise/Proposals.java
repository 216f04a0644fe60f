package dev.riffle.advise;

import dev.riffle.definition.Emphasis;
import dev.riffle.definition.IndexColumn;
import dev.riffle.definition.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shapes that have the structures which some queries would use, and no others. */
final class Proposals {
    private static final int MOST_INDEX_COLUMNS = 4;
    /** Groups may take so much of the budget in cells, which leaves most cells to ranges. */
    private static final double GROUPS_PER_ROW = 0.2;

    private final Shape current;
    private final Usage usage;
    private final List<Integer> ranged;
    private final List<Integer> smallGroups = new ArrayList<>();
    private final List<Integer> strata;

    Proposals(Shape current, Usage usage, StandIn stream) {
        this.current = current;
        this.usage = usage;
        double room = GROUPS_PER_ROW * current.budget();
        Set<Integer> ranges = new LinkedHashSet<>(usage.ranged());
        for (int column : usage.picked()) {
            double groups = stream.groups(List.of(column));
            if (groups <= room) {
                smallGroups.add(column);
                room -= groups;
            } else if (!current.schema().type(column).isString()) {
                ranges.add(column);
            }
        }
        double left = room;
        // Columns that are asked together need cells together. One alone has its cells already, and gains rows by its
        // spread.
        strata = usage.groupings().stream()
                .filter(columns -> columns.size() <= Shape.MAX_STRATA_COLUMNS && smallGroups.containsAll(columns))
                .filter(columns -> columns.size() == 1 ? !usage.summed().isEmpty() : stream.groups(columns) <= left)
                .min(Comparator.comparing(columns -> columns.size() == 1))
                .orElse(List.of());
        ranged = ranges.stream().limit(MOST_INDEX_COLUMNS).toList();
    }

    /** With one index column, then two, and so on. The fewer there are, the finer are their ranges. */
    List<Shape> byIndex() {
        return IntStream.rangeClosed(Math.min(1, ranged.size()), ranged.size())
                .mapToObj(columns -> shape(ranged.subList(0, columns), Map.of()))
                .toList();
    }

    /** The same shape with more of its rows for the overall sample, or for groups. */
    List<Shape> byEmphasis(Shape shape) {
        List<Integer> index = shape.index().stream().map(IndexColumn::column).toList();
        return smallGroups.isEmpty()
                ? List.of()
                : Stream.of(Emphasis.OVERALL, Emphasis.SMALL_GROUPS)
                        .map(structure -> shape(index, Map.of(structure, 3.0)))
                        .toList();
    }

    private Shape shape(List<Integer> index, Map<Emphasis, Double> emphasis) {
        List<Integer> percentiles =
                usage.ranked().stream().limit(Shape.MAX_SKETCHED_COLUMNS / 2).toList();
        return new Shape(
                current.name(),
                current.schema(),
                current.derived(),
                usage.summed(),
                index.stream()
                        .map(column -> current.index().stream()
                                .filter(own -> own.column() == column)
                                .findFirst()
                                .orElse(new IndexColumn(column, List.of())))
                        .toList(),
                smallGroups,
                strata,
                current.allocation(),
                current.budget(),
                current.seed(),
                current.key(),
                usage.counted().stream()
                        .limit(Shape.MAX_SKETCHED_COLUMNS - percentiles.size())
                        .toList(),
                current.workload(),
                current.partitioning(),
                current.recent(),
                percentiles,
                current.budgetBytes(),
                emphasis);
    }
}
