package dev.riffle.structure.workload;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.Shelf;
import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Cell;
import dev.riffle.cell.ColumnScale;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.definition.Shape;
import dev.riffle.row.Schema;
import dev.riffle.sql.Aggregate;
import dev.riffle.sql.SqlParser;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.structure.Structure;
import dev.riffle.structure.WaterLevel;
import dev.riffle.structure.outlier.TailBands;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Samples a measure that the workload adds up in proportion to a row's size times its interest, which is the best design for
 * those sums. Half of the interest goes to all rows alike, for queries that are only like the workload's.
 */
public record WorkloadSums(Shape shape, int measure, List<String> queries, int siblings) implements Structure {
    /** These sums are what the user has said matters most, so they get about three quarters of the budget. */
    public static final double EMPHASIS = 6;

    private static final int MOST_MEASURES = 4;
    private static final int BANDS = 48;

    /** One for each of the first of these measures that some query takes a sum or an average of. */
    public static List<WorkloadSums> of(Shape shape, List<Integer> measures) {
        // In the order of the measures, so that a lower budget only takes families away.
        Map<Integer, List<String>> queries = new TreeMap<>(Comparator.comparing(measures::indexOf));
        for (String sql : shape.workload()) {
            Set<Integer> summed =
                    SqlParser.query(sql, shape.name(), shape.schema(), Instant.EPOCH).aggregates().stream()
                            .filter(call -> call.kind() == Aggregate.Kind.SUM || call.kind() == Aggregate.Kind.AVG)
                            .flatMap(call -> requireNonNull(call.argument()).inputs().stream())
                            .collect(Collectors.toSet());
            measures.stream()
                    .filter(summed::contains)
                    .forEach(measure -> queries.computeIfAbsent(measure, absent -> new ArrayList<>())
                            .add(sql));
        }
        int count = Math.min(MOST_MEASURES, queries.size());
        return queries.entrySet().stream()
                .limit(count)
                .map(entry -> new WorkloadSums(shape, entry.getKey(), entry.getValue(), count))
                .toList();
    }

    @Override
    public FamilySpec family() {
        Schema schema = shape.schema();
        List<AxisSpec> axes = List.of(
                new AxisSpec(new ColumnScale(measure, schema.type(measure)), BANDS, 1, true, null),
                new Interest(shape, queries).axis());
        return FamilySpec.of("workload", Shelf.OUTLIER_HEAPS, schema, List.of(), axes, List.of(measure))
                .with(FamilySpec.Trait.BY_SIZE)
                .with(FamilySpec.Trait.OPTIONAL)
                .withCellWeight(3);
    }

    @Override
    public Rates allocate(Family family, Space space) {
        List<Cell> cells = family.cells().stream().toList();
        double all = cells.stream()
                .mapToDouble(cell -> cell.rows() * TailBands.size(cell))
                .sum();
        double wanted = cells.stream()
                .mapToDouble(cell -> cell.rows() * TailBands.size(cell) * Interest.of(family, cell.number(), 1))
                .sum();
        double base = wanted > 0 ? wanted / all : 1;
        ToDoubleFunction<Cell> importance =
                cell -> TailBands.size(cell) * (base + Interest.of(family, cell.number(), 1));
        // With room for all the rows that it wants the level is infinite, and they would push out all others for good.
        long rows = cells.stream()
                .filter(cell -> importance.applyAsDouble(cell) > 0)
                .mapToLong(Cell::rows)
                .sum();
        double factor = WaterLevel.proportional(
                cells, importance, Math.min((double) space.budget() / siblings, (double) rows / 2));
        return cell -> {
            double own = importance.applyAsDouble(family.cells().get(cell));
            return own == 0 ? 0 : factor * own;
        };
    }
}
