package dev.riffle.structure.workload;

import dev.riffle.InvalidInputException;
import dev.riffle.block.Shelf;
import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.Scale;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Expression;
import dev.riffle.row.Row;
import dev.riffle.sql.SqlParser;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.structure.Structure;
import dev.riffle.structure.WaterLevel;
import java.util.List;

/** Samples rows in proportion to the number of workload queries that they satisfy. */
public final class Workload implements Structure {
    private static final double SHARE = 1;

    private final Shape shape;
    private final List<Expression> filters;

    public Workload(Shape shape) {
        this.shape = shape;
        this.filters = shape.workload().stream()
                .map(sql -> SqlParser.workloadFilter(sql, shape.name(), shape.schema()))
                .toList();
    }

    @Override
    public FamilySpec family() {
        AxisSpec axis = new AxisSpec(row -> Scale.VALUES + weight(row), AxisSpec.MAX_RANGES, 1, false);
        return FamilySpec.of("workload", Shelf.TOTALS, shape.schema(), List.of(), List.of(axis), List.of());
    }

    @Override
    public Rates allocate(Family family, Space space) {
        double amount = SHARE * space.budget();
        double level = WaterLevel.proportional(family.cells(), Workload::weight, amount);
        double factor = Double.isFinite(level) ? level : factorWithRoomToSpare(family, amount);
        return cell -> weight(cell) == 0 ? 0 : factor * weight(cell);
    }

    // The planner could not scale an infinite rate. The workload's rows would push out all others just before they
    // outgrow the budget, as they do in every long stream, and the other thresholds would never recover.
    private static double factorWithRoomToSpare(Family family, double amount) {
        List<Cell> wanted = family.cells().stream()
                .filter(cell -> weight(cell) > 0 && cell.rows() > 0)
                .toList();
        double leastWeight = wanted.stream().mapToDouble(Workload::weight).min().orElse(1);
        return amount
                / leastWeight
                / (double) wanted.stream().mapToLong(Cell::rows).sum();
    }

    private static double weight(Cell cell) {
        return (double) (cell.key().start(0) - Scale.VALUES);
    }

    private int weight(Row row) {
        int weight = 0;
        for (Expression filter : filters) {
            weight += satisfies(row, filter) ? 1 : 0;
        }
        return weight;
    }

    private static boolean satisfies(Row row, Expression filter) {
        try {
            return Boolean.TRUE.equals(filter.evaluate(row::value));
        } catch (InvalidInputException e) {
            // The query would fail on this row. The weight only steers sampling, and must not stop the stream.
            return false;
        }
    }
}
