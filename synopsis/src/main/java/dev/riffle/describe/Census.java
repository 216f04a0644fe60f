package dev.riffle.describe;

import dev.riffle.answer.Composition;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Shelf;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.Nodes;
import dev.riffle.cell.Stats;
import dev.riffle.cell.Tracked;
import dev.riffle.definition.Shape;
import dev.riffle.row.Columns;
import dev.riffle.snapshot.EraView;
import dev.riffle.structure.strata.Group;
import dev.riffle.structure.strata.LqSums;
import dev.riffle.synopsis.CellBudget;
import dev.riffle.synopsis.Placement;
import dev.riffle.synopsis.Retention;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/** Counts how a snapshot spends its budget. It reads every row. */
public final class Census {
    private final Map<String, long[]> rowsAndCells = new LinkedHashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final DoubleSummaryStatistics stratumErrors = new DoubleSummaryStatistics();

    private final Map<Long, Load> loads = new HashMap<>();
    private final Shape shape;

    private Census(Shape shape) {
        this.shape = shape;
    }

    public static Composition of(Shape shape, Retention retention, List<EraView> views) {
        Census census = new Census(shape);
        views.forEach(census::count);
        List<Composition.Part> parts = census.rowsAndCells.entrySet().stream()
                .map(part -> new Composition.Part(part.getKey(), part.getValue()[0], part.getValue()[1]))
                .toList();
        boolean hasStrata = census.stratumErrors.getCount() > 0;
        census.notes.addAll(DescriptionNotes.notes(shape, retention, views, census.loads));
        census.notes.addAll(new BoundNotes(shape, census.loads.values()).notes());
        return new Composition(
                (int) views.stream()
                        .mapToLong(view -> view.stored().partition())
                        .distinct()
                        .count(),
                parts,
                hasStrata ? OptionalDouble.of(census.stratumErrors.getAverage()) : OptionalDouble.empty(),
                hasStrata ? OptionalDouble.of(census.stratumErrors.getMax()) : OptionalDouble.empty(),
                List.copyOf(census.notes));
    }

    private void count(EraView view) {
        List<Family> families = view.stored().families();
        families.forEach(
                family -> part(family.spec().name())[1] += family.cells().size());
        Load load = loads.computeIfAbsent(view.stored().partition(), absent -> new Load(shape));
        load.addEra(view.header());
        int strata = IntStream.range(0, families.size())
                .filter(family -> families.get(family).spec().shelf() == Shelf.LQ_SUMS
                        && !families.get(family).isDropped()
                        && families.get(family).spec().hasHeaps())
                .findFirst()
                .orElse(-1);
        Nodes nodes = new Nodes(families.get(Math.max(0, strata)), 0);
        int[] sampled = new int[nodes.size()];
        Map<Integer, Stats> certain = new HashMap<>();
        for (BlockInfo block : view.rowBlocks()) {
            Columns rows = view.rows(block).held();
            load.add(rows);
            Placement placement = new Placement(families, rows);
            for (int row = 0; row < rows.size(); row++) {
                part(placement.holder(row))[0]++;
                if (strata < 0) {
                    continue;
                }
                int stratum = nodes.of(placement.cells(strata)[row]);
                if (placement.probability(row) < 1) {
                    sampled[stratum]++;
                } else {
                    certain.computeIfAbsent(
                                    stratum,
                                    key -> new Stats(families.get(strata).spec().tracked()))
                            .add(rows, row);
                }
            }
        }
        families.forEach(family -> noteDroppedColumns(family, load));
        if (strata >= 0) {
            addErrors(view.withStatistics(strata), nodes, sampled, certain);
        }
    }

    private void addErrors(Family family, Nodes nodes, int[] sampled, Map<Integer, Stats> certain) {
        Tracked tracked = family.spec().tracked();
        LqSums strata = LqSums.of(family, nodes);
        Stats none = new Stats(tracked);
        for (int stratum = 0; stratum < strata.size(); stratum++) {
            Group held = Group.of(certain.getOrDefault(stratum, none), tracked);
            stratumErrors.accept(strata.get(stratum).rse(sampled[stratum], held));
        }
    }

    private void noteDroppedColumns(Family family, Load load) {
        FamilySpec spec = family.spec();
        List<String> lost = spec.groups().stream()
                .skip(family.groups().size())
                .map(spec.schema()::name)
                .toList();
        if (!lost.isEmpty()) {
            boolean hasLongValues = spec.groups().stream().anyMatch(load::hasLongTexts);
            notes.add(spec.name() + (family.isDropped() ? " was dropped" : " lost " + String.join(", ", lost))
                    + ": its groups did not fit the budget. Answers stay unbiased, but are exact less often. To get it back, build the synopsis again with a budget of "
                    + CellBudget.RULE
                    + (hasLongValues ? ", and a budget_bytes of eight times the length of all their values" : ""));
        }
    }

    private long[] part(String name) {
        return rowsAndCells.computeIfAbsent(name, absent -> new long[2]);
    }
}
