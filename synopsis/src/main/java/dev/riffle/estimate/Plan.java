package dev.riffle.estimate;

import static java.util.Objects.requireNonNull;

import dev.riffle.QueryInterruptedException;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.expression.Range;
import dev.riffle.sql.Aggregate;
import dev.riffle.synopsis.StoredPartition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For each partition, the family that leaves least of a question to be estimated, and its cells that may match. The
 * choice looks at exact statistics only, so it cannot favour a lucky sample.
 */
public final class Plan {
    /**
     * One partition's share of the plan.
     *
     * @param family the place of the chosen family among the partition's
     * @param cut for each of that family's cells in order, its slice if its rows are needed, else null
     */
    public record Choice(int family, List<@Nullable Slice> cut) {}

    private record Candidate(int family, List<@Nullable Slice> slices, double cost) {}

    private final Question question;
    private final List<StoredPartition> partitions;
    private final List<Choice> choices = new ArrayList<>();
    private final List<Slice> slices = new ArrayList<>();
    private final List<Slice> cut = new ArrayList<>();

    public Plan(Question question, List<StoredPartition> partitions) {
        this.question = question;
        this.partitions = partitions;
        for (StoredPartition partition : partitions) {
            Candidate best = choose(partition);
            List<@Nullable Slice> needed = new ArrayList<>(best.slices.size());
            for (Slice slice : best.slices) {
                if (slice != null) {
                    slices.add(slice);
                    if (slice.isCut()) {
                        slice.number = cut.size();
                        cut.add(slice);
                    }
                }
                needed.add(slice != null && slice.number >= 0 ? slice : null);
            }
            choices.add(new Choice(best.family, needed));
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
        return slices.size() - cut.size();
    }

    public long settledRows() {
        return slices.stream()
                .filter(slice -> slice.number < 0)
                .mapToLong(slice -> slice.cell.rows())
                .sum();
    }

    public int cutCells() {
        return cut.size();
    }

    public long cutRows() {
        return cut.stream().mapToLong(slice -> slice.cell.rows()).sum();
    }

    List<StoredPartition> partitions() {
        return partitions;
    }

    List<Slice> slices() {
        return slices;
    }

    List<Slice> cut() {
        return cut;
    }

    private Candidate choose(StoredPartition partition) {
        List<Family> families = partition.families();
        Candidate best = requireNonNull(weigh(partition, 0, Double.POSITIVE_INFINITY));
        List<Integer> smallestFirst = IntStream.range(1, families.size())
                .filter(family -> question.concerns(families.get(family)))
                .boxed()
                .sorted(Comparator.comparingInt(
                        family -> families.get(family).cells().size()))
                .toList();
        for (int family : smallestFirst) {
            best = Objects.requireNonNullElse(weigh(partition, family, best.cost), best);
        }
        return best;
    }

    /** Null as soon as the family costs as much as the limit. */
    private @Nullable Candidate weigh(StoredPartition partition, int index, double limit) {
        Slice.Part part = new Slice.Part(partition, partition.families().get(index));
        boolean keysAreRanged =
                question.keys().stream().flatMap(key -> key.inputs().stream()).anyMatch(part::isRanged);
        List<@Nullable Slice> candidates = new ArrayList<>();
        double cost = 0;
        for (Cell cell : part.family().cells()) {
            QueryInterruptedException.check();
            Slice slice = Slice.of(part, cell, question);
            candidates.add(slice);
            for (int call = 0; slice != null && call < question.calls().size(); call++) {
                cost += slice.isCut(call) ? cost(slice, call, keysAreRanged) : 0;
            }
            if (cost >= limit) {
                return null;
            }
        }
        return new Candidate(index, candidates, cost);
    }

    // About the variance of a count over the cell, leaving out the weights, which are the same for every family.
    private double cost(Slice slice, int index, boolean keysAreRanged) {
        Question.Call call = question.calls().get(index);
        Cover cover = slice.cover(index);
        double rows = (double) slice.cell.rows();
        // A little for each row also prefers reading fewer, and a cell that is held whole costs nothing else.
        double reading = 1e-4 * rows;
        if (slice.cell.threshold() == 1) {
            return reading;
        }
        boolean known = slice.knows(call);
        if (call.kind() == Aggregate.Kind.COUNT_DISTINCT && !known) {
            return 1e9 * rows;
        }
        double matches = rows * cover.share() * (cover.kind() == Cover.Kind.UNKNOWN ? 0.5 : 1);
        if (slice.pinned && known) {
            return reading + matches * (cover.kind() == Cover.Kind.UNKNOWN ? 0.5 : 1 - cover.share());
        }
        long pinnedKeys = slice.keys.stream().filter(Range::isConstant).count();
        return reading + matches * (slice.pinned || keysAreRanged ? 0.7 : 1) * Math.pow(0.9, (double) pinnedKeys);
    }
}
