package dev.riffle.structure.workload;

import dev.riffle.block.Shelf;
import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.definition.Shape;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.structure.Structure;
import dev.riffle.structure.WaterLevel;
import java.util.List;

/** Samples rows in proportion to the number of workload queries that they satisfy. */
public record Workload(Shape shape) implements Structure {
    private static final double SHARE = 1;

    @Override
    public FamilySpec family() {
        AxisSpec axis = new Interest(shape, shape.workload()).axis();
        return FamilySpec.of("workload", Shelf.TOTALS, shape.schema(), List.of(), List.of(axis), List.of())
                .with(FamilySpec.Trait.GENERAL);
    }

    @Override
    public Rates allocate(Family family, Space space) {
        double amount = SHARE * space.budget();
        double level = WaterLevel.proportional(
                family.cells().stream().toList(), cell -> weight(family, cell.number()), amount);
        double factor = Double.isFinite(level) ? level : factorWithRoomToSpare(family, amount);
        return cell -> weight(family, cell) == 0 ? 0 : factor * weight(family, cell);
    }

    // Thinning could not scale an infinite rate. The workload's rows would push out all others just before they
    // outgrow the budget, as they do in every long stream, and the other thresholds would never recover.
    private static double factorWithRoomToSpare(Family family, double amount) {
        List<Cell> wanted = family.cells().stream()
                .filter(cell -> weight(family, cell.number()) > 0 && cell.rows() > 0)
                .toList();
        double leastWeight = wanted.stream()
                .mapToDouble(cell -> weight(family, cell.number()))
                .min()
                .orElse(1);
        return amount
                / leastWeight
                / (double) wanted.stream().mapToLong(Cell::rows).sum();
    }

    private static double weight(Family family, int cell) {
        return Interest.of(family, cell, 0);
    }
}
