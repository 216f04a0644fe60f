package dev.riffle.plan;

import dev.riffle.QueryInterruptedException;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.expression.Range;
import dev.riffle.snapshot.CellIndex;
import dev.riffle.snapshot.CellTree;
import dev.riffle.sql.Aggregate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * For each era, the family that leaves least of a question to be estimated, and its cells that may match. The
 * choice looks at exact statistics only, so it cannot favour a lucky sample.
 */
public final class Plan {
    // These only rank families, and a wrong rank widens an interval but biases nothing. On the flights of
    // docs/accuracy.md, the error of ranges, groups and filters does not change with READING from 0 to 0.01,
    // UNKNOWN_SHARE from 0.25 to 0.9, ONE_GROUP from 0.35 to 1 or FIXED_KEY from 0.5 to 1. That of charts over time
    // changes by under 2%.

    /** Breaks ties in favour of fewer rows. It is far below the variance that any share of a row adds. */
    private static final double READING = 1e-4;

    /** Of a condition that the cell knows nothing of: the share p at which the variance p (1 − p) is greatest. */
    private static final double UNKNOWN_SHARE = 0.5;

    /** By judgement, between what calibration leaves of the variance at worst (1 − UNKNOWN_SHARE) and all of it. */
    private static final double ONE_GROUP = 0.7;

    /** Breaks ties in favour of a family that fixes more of the keys. */
    private static final double FIXED_KEY = 0.9;

    /** Enough for all pairs of four columns. */
    private static final int MOST_ROWLESS = 6;

    /**
     * One era's share of the plan.
     *
     * @param family the place of the chosen family among the era's
     * @param cut the slices whose rows are needed
     */
    public record Choice(int family, List<Slice> cut) {
        /** For each cell by its place, the number of its slice among the plan's cut ones, or -1. */
        public int[] sliceOfCell() {
            int[] places = cut.get(0).tree.places;
            int[] slices = new int[places.length];
            Arrays.fill(slices, -1);
            for (Slice slice : cut) {
                for (int cell = slice.node.from; cell < slice.node.to; cell++) {
                    slices[places[cell]] = slice.number();
                }
            }
            return slices;
        }
    }

    private final Question question;
    private final List<CellIndex> eras;
    private final List<Choice> choices = new ArrayList<>();
    private final List<Slice> slices = new ArrayList<>();
    private final List<Slice> cut = new ArrayList<>();

    public Plan(Question question, List<CellIndex> eras) {
        this.question = question;
        this.eras = eras;
        for (CellIndex era : eras) {
            Candidate best = choose(era);
            int before = cut.size();
            for (Slice slice : best.found) {
                slices.add(slice);
                if (slice.isCut()) {
                    slice.setNumber(cut.size());
                    cut.add(slice);
                }
            }
            choices.add(new Choice(best.family, List.copyOf(cut.subList(before, cut.size()))));
        }
    }

    public Question question() {
        return question;
    }

    public List<Choice> choices() {
        return choices;
    }

    /** The number of cells whose statistics are used without their rows. */
    public int settledCells() {
        return slices.stream().mapToInt(Slice::cells).sum() - cutCells();
    }

    public long settledRows() {
        return slices.stream().mapToLong(slice -> slice.cell.rows()).sum() - cutRows();
    }

    public int cutCells() {
        return cut.stream().mapToInt(Slice::cells).sum();
    }

    public long cutRows() {
        return cut.stream().mapToLong(slice -> slice.cell.rows()).sum();
    }

    /** The slices whose rows are needed, by their number. */
    public List<Slice> cut() {
        return cut;
    }

    public List<CellIndex> eras() {
        return eras;
    }

    public List<Slice> slices() {
        return slices;
    }

    private Candidate choose(CellIndex era) {
        List<Family> families = era.stored().families();
        Candidate best = new Candidate(era, 0, Double.POSITIVE_INFINITY);
        if (best.cost == 0) {
            return best;
        }
        // The likeliest first, so that the others can be given up early.
        List<Integer> others = IntStream.range(1, families.size())
                .filter(family -> question.concerns(families.get(family)))
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(family -> -question.fit(families.get(family)))
                        .thenComparingInt(family -> families.get(family).cells().size()))
                .toList();
        int rowless = 0;
        for (int family : others) {
            if (families.get(family).spec().is(FamilySpec.Trait.ROWLESS) && ++rowless > MOST_ROWLESS) {
                continue;
            }
            Candidate next = best.cost == 0 ? best : new Candidate(era, family, best.cost);
            best = next.cost < best.cost ? next : best;
        }
        return best;
    }

    /** The slices of one family. It stops as soon as they cost as much as the limit. */
    private final class Candidate {
        final int family;
        final List<Slice> found = new ArrayList<>();
        double cost;
        private final CellIndex era;
        private final CellTree tree;
        private final boolean keysAreRanged;
        private final double limit;

        Candidate(CellIndex era, int family, double limit) {
            this.family = family;
            this.era = era;
            this.tree = era.tree(family);
            this.limit = limit;
            this.keysAreRanged =
                    question.keyColumns().stream().flatMapToInt(Arrays::stream).anyMatch(tree::isRanged);
            visit(tree.roots);
        }

        private void visit(List<CellTree.Node> nodes) {
            for (int i = 0; i < nodes.size() && cost < limit; i++) {
                QueryInterruptedException.check();
                CellTree.Node node = nodes.get(i);
                Cover cover =
                        node.cell.rows() == 0 ? Cover.NONE : question.where().glance(node, tree);
                if (cover.isNone()) {
                    continue;
                }
                boolean divides = !node.children.isEmpty() && cover.isOpen();
                Slice slice = divides ? null : new Slice(era, tree, node, question, cover);
                if (slice == null || (!node.children.isEmpty() && slice.gainsByDividing(question))) {
                    visit(node.children);
                    continue;
                }
                found.add(slice);
                for (int call = 0; call < question.calls().size(); call++) {
                    cost += slice.isCut(call) ? cost(slice, call) : 0;
                }
            }
        }

        /**
         * What a cut cell leaves to chance. If a share p of its N rows match, a count has the variance N p from the sample
         * alone, and N p (1 − p) once it is calibrated to N. The weights are left out, since all families read the same rows.
         */
        private double cost(Slice slice, int index) {
            Question.Call call = question.calls().get(index);
            Cover cover = slice.cover(index);
            double rows = (double) slice.cell.rows();

            double reading = READING * rows;
            if (slice.cell.threshold() == 1) {
                return reading;
            }
            boolean known = slice.knows(call);
            if (call.kind() == Aggregate.Kind.COUNT_DISTINCT && !known) {
                // A sample cannot give this at all, so any family that can is better.
                return 1e9 * rows;
            }
            double matches = rows * cover.share() * (cover.kind() == Cover.Kind.UNKNOWN ? UNKNOWN_SHARE : 1);
            if (slice.pinned && known) {
                return reading + matches * (cover.kind() == Cover.Kind.UNKNOWN ? 1 - UNKNOWN_SHARE : 1 - cover.share());
            }
            double factor = slice.pinned || keysAreRanged ? ONE_GROUP : 1;
            for (Range key : slice.keys) {
                factor *= key.isConstant() ? FIXED_KEY : 1;
            }
            return reading + matches * factor;
        }
    }
}
