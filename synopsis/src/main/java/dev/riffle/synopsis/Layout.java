package dev.riffle.synopsis;

import dev.riffle.block.Shelf;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.Sketch;
import dev.riffle.definition.Emphasis;
import dev.riffle.definition.Shape;
import dev.riffle.structure.Overall;
import dev.riffle.structure.Rates;
import dev.riffle.structure.Space;
import dev.riffle.structure.Structure;
import dev.riffle.structure.kmdi.Plane;
import dev.riffle.structure.kmdi.SectionReservoirs;
import dev.riffle.structure.kmdi.Timeline;
import dev.riffle.structure.outlier.TailBands;
import dev.riffle.structure.recent.Recent;
import dev.riffle.structure.recent.Sketched;
import dev.riffle.structure.smallgroup.SmallGroupTable;
import dev.riffle.structure.strata.Strata;
import dev.riffle.structure.workload.Workload;
import dev.riffle.structure.workload.WorkloadSums;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The structures that a shape asks for, and the families that they share. The overall family is the first. */
public final class Layout {
    // Bands are of no use with fewer cells than this many rows of budget pay for.
    private static final int BUDGET_PER_TAIL = 200;

    /** A task cannot know how much of the budget the others will leave to a structure that has most emphasis. */
    private static final double TASK_ALLOWANCE = 2.5;

    private record Claim(Structure structure, double emphasis) {}

    private final Shape shape;
    private final List<FamilySpec> specs = new ArrayList<>();
    private final List<List<Claim>> claims = new ArrayList<>();
    private final double mostEmphasis;

    private final int byAge;

    public Layout(Shape shape) {
        this.shape = shape;
        add(new Overall(shape), Emphasis.OVERALL);
        if (!shape.index().isEmpty()) {
            add(new SectionReservoirs(shape), Emphasis.INDEX);
        }
        if (shape.index().size() > 1
                && !Objects.equals(shape.recent(), shape.index().get(0).column())) {
            add(new Timeline(shape));
        }
        if (shape.recent() != null) {
            add(new Recent(shape), Emphasis.RECENT);
            shape.distinct().forEach(column -> add(new Sketched(shape, Sketch.Kind.DISTINCT, column)));
        }
        shape.percentiles().forEach(column -> add(new Sketched(shape, Sketch.Kind.PERCENTILES, column)));
        if (!shape.strata().isEmpty()) {
            add(new Strata(shape), Emphasis.STRATA);
        }
        shape.smallGroups().forEach(column -> add(new SmallGroupTable(shape, column), Emphasis.SMALL_GROUPS));
        if (!shape.workload().isEmpty()) {
            add(new Workload(shape), Emphasis.WORKLOAD);
        }
        List<Integer> banded = shape.measures().stream()
                .limit(shape.budget() / BUDGET_PER_TAIL)
                .toList();
        banded.forEach(measure -> add(new TailBands(shape, measure), Emphasis.MEASURES));
        WorkloadSums.of(shape, banded)
                .forEach(sums -> add(new Claim(
                        sums, WorkloadSums.EMPHASIS * shape.emphasis().getOrDefault(Emphasis.WORKLOAD, 1.0))));
        Plane.of(shape).forEach(this::add);
        mostEmphasis = claims.stream()
                .flatMap(List::stream)
                .mapToDouble(Claim::emphasis)
                .max()
                .orElseThrow();
        byAge = find(spec -> spec.is(FamilySpec.Trait.BY_AGE));
    }

    private void add(Structure structure, Emphasis key) {
        add(new Claim(structure, shape.emphasis().getOrDefault(key, 1.0)));
    }

    private void add(Structure structure) {
        add(new Claim(structure, 1));
    }

    private void add(Claim claim) {
        FamilySpec spec = claim.structure.family();
        for (int family = 0; family < specs.size(); family++) {
            if (!spec.groups().isEmpty() && specs.get(family).groups().equals(spec.groups())) {
                claims.get(family).add(claim);
                return;
            }
        }
        specs.add(spec);
        claims.add(new ArrayList<>(List.of(claim)));
    }

    public Shape shape() {
        return shape;
    }

    public List<FamilySpec> specs() {
        return specs;
    }

    /** The place of the family that samples by age, or -1. */
    public int byAge() {
        return byAge;
    }

    /** The place of the first family that passes a test, or -1. */
    public int find(Predicate<FamilySpec> test) {
        return IntStream.range(0, specs.size())
                .filter(family -> test.test(specs.get(family)))
                .findFirst()
                .orElse(-1);
    }

    /** The shelves of the structures that share a family. Its blocks lie on the first. */
    public List<Shelf> shelves(int family) {
        return claims.get(family).stream()
                .map(claim -> claim.structure.family().shelf())
                .distinct()
                .toList();
    }

    public List<Family> newFamilies() {
        return specs.stream().map(Family::new).toList();
    }

    /** The highest rate that any of a family's structures wants. It is finite, so that it can be scaled. */
    public Rates allocate(int index, Family family, Space space) {
        if (family.cells().size() == 0) {
            return cell -> 1;
        }
        Rates[] all = claims.get(index).stream()
                .map(claim -> rates(claim, family, space))
                .toArray(Rates[]::new);
        return cell -> {
            // Deletes can empty a cell, and what comes after them should not find its threshold spent.
            double highest = family.cells().rows(cell) == 0 ? Double.POSITIVE_INFINITY : 0;
            for (Rates rates : all) {
                double rate = rates.of(cell);
                highest = rate > highest ? rate : highest;
            }
            return Math.min(highest, 1e6);
        };
    }

    /**
     * Emphasis is relative, and the greatest counts as 1. The overall sample fills what the others leave, at a scale that
     * is as much higher as its own emphasis is lower, and a task must allow for that.
     */
    private Rates rates(Claim claim, Family family, Space space) {
        Rates rates = claim.structure.allocate(family, space);
        double overall = claims.get(0).get(0).emphasis;
        double factor = !space.partial()
                ? claim.emphasis / mostEmphasis
                : claim.structure instanceof Overall
                        ? 1
                        : claim.emphasis / Math.max(overall, mostEmphasis / TASK_ALLOWANCE);
        return factor == 1 ? rates : cell -> factor * rates.of(cell);
    }
}
