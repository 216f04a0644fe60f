package dev.riffle.maintain;

import static java.util.Objects.requireNonNull;

import dev.riffle.InvalidInputException;
import dev.riffle.block.Block;
import dev.riffle.block.BlockDiff;
import dev.riffle.block.BlockInfo;
import dev.riffle.cell.Family;
import dev.riffle.condense.Delta;
import dev.riffle.definition.Shape;
import dev.riffle.row.RowSizes;
import dev.riffle.snapshot.StoredEra;
import dev.riffle.structure.WaterLevel;
import dev.riffle.synopsis.CellBudget;
import dev.riffle.synopsis.Era;
import dev.riffle.synopsis.KeyBudget;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Placement;
import dev.riffle.synopsis.Synopsis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The eras of one partition on the heap. They share its budget, and only the open one takes new rows. */
public final class MaintainedPartition {
    // Between checkpoints, merged deltas may pile up to three budgets, or for a large one to two and this many.
    private static final long SLACK = 500_000;
    // Or to this many times the bound in bytes.
    private static final double BYTE_SLACK = 1.5;
    // However few rows an era has seen, it may claim this much of an equal share of the budget.
    private static final double LEAST_SHARE = 0.5;

    private final Layout layout;

    private final List<MaintainedEra> eras;
    private final long inherited;
    private boolean changed;

    private MaintainedPartition(Layout layout, List<MaintainedEra> eras, long inherited, boolean changed) {
        this.layout = layout;

        this.eras = new ArrayList<>(eras);
        this.inherited = inherited;
        this.changed = changed;
    }

    /** The partition that these live blocks hold, in any order. Without blocks it is empty. */
    public static MaintainedPartition restore(Layout layout, long id, Iterable<Block> blocks) {
        Map<Long, Block> byId = new TreeMap<>();
        blocks.forEach(block -> byId.put(block.info().id(), block));
        List<MaintainedEra> eras = StoredEra.eras(
                        byId.values().stream().map(Block::info).toList())
                .stream()
                .map(era -> MaintainedEra.restore(
                        layout,
                        id,
                        era,
                        info -> requireNonNull(byId.get(info.id())).payload()))
                .toList();
        Shape shape = layout.shape();
        long held = shape.budgetBytes() != null || fitsSurely(eras, shape.byteBudget())
                ? 0
                : eras.stream()
                        .flatMapToLong(era ->
                                Arrays.stream(RowSizes.of(era.synopsis().rows().columns())))
                        .sum();
        return new MaintainedPartition(layout, eras, held > shape.byteBudget() ? held : 0, false);
    }

    /**
     * The bytes of rows that it was restored with, if those were more than the default bound, and else 0. Thinning
     * cannot be undone, so only a bound that the definition names takes them away.
     */
    long inherited() {
        return inherited;
    }

    /** The blocks of a partition of these eras, which hold different rows. Eras that are alike become one. */
    static List<Block> unite(Layout layout, List<MaintainedEra> parts, long inherited) {
        List<MaintainedEra> eras = new ArrayList<>();
        for (MaintainedEra part : parts.stream()
                .sorted(Comparator.comparing(era -> !era.era().closed()))
                .toList()) {
            eras.stream()
                    .filter(era -> era.era().isLike(part.era()))
                    .findFirst()
                    .ifPresentOrElse(
                            era -> era.synopsis().merge(part.synopsis()),
                            () -> eras.add(new MaintainedEra(part.era().numbered(eras.size()), part.synopsis())));
        }
        int budget = layout.shape().budget();
        int claims = 1 + (int) eras.stream().filter(era -> era.era().closed()).count();
        if (budget < claims * Shape.MIN_BUDGET) {
            throw new InvalidInputException("The rows would lie under " + claims
                    + " different definitions, which need a" + " budget of at least " + claims * Shape.MIN_BUDGET
                    + ", but it is " + budget + ". Raise it.");
        }
        return new MaintainedPartition(layout, eras, inherited, true).changes().added();
    }

    /** Merges the bytes of a {@link Delta}. */
    public void merge(byte[] delta) {
        if (Delta.isKeyed(delta) && eras.stream().anyMatch(era -> era.era().closed())) {
            throw new InvalidInputException("The synopsis '" + layout.shape().name() + "' has rows under an earlier"
                    + " definition, so a delete could not tell where its row was counted. To read a change stream,"
                    + " build it again with `riffle savepoint bootstrap` or --fresh.");
        }
        if (eras.stream().allMatch(era -> era.era().closed())) {
            eras.add(new MaintainedEra(Era.open(eras.size(), layout), Synopsis.empty(layout)));
        }
        Delta.merge(layout, delta, eras.get(eras.size() - 1).synopsis());
        changed = true;
        long budget = layout.shape().budget();
        if (size() > Math.min(3 * budget, 2 * budget + SLACK) || roughBytes() > BYTE_SLACK * (double) byteBudget()) {
            fit();
        }
    }

    /** About what it takes on the heap. */
    public long bytes() {
        return eras.stream()
                .map(MaintainedEra::synopsis)
                .mapToLong(era -> era.rows().bytes()
                        + era.families().stream().mapToLong(Family::bytes).sum())
                .sum();
    }

    /** The rows and cells on the heap. */
    private long size() {
        return eras.stream()
                .map(MaintainedEra::synopsis)
                .mapToLong(era -> era.rows().size() + CellBudget.count(era.families()))
                .sum();
    }

    private long roughBytes() {
        return eras.stream()
                .map(MaintainedEra::synopsis)
                .mapToLong(era -> era.rows().roughSize() + KeyBudget.bulk(era.families()))
                .sum();
    }

    private long byteBudget() {
        Shape shape = layout.shape();
        return Math.max(shape.byteBudget(), shape.budgetBytes() == null ? inherited : 0);
    }

    /** Fits the partition to its budget, and returns how its blocks differ from the last call or the restore. */
    public BlockDiff changes() {
        List<Block> added = new ArrayList<>();
        List<BlockInfo> removed = new ArrayList<>();
        if (changed) {
            changed = false;
            fit();
            for (MaintainedEra era : eras) {
                BlockDiff changes = era.write();
                added.addAll(changes.added());
                removed.addAll(changes.removed());
            }
        }
        return new BlockDiff(added, removed);
    }

    List<MaintainedEra> eras() {
        return eras;
    }

    /** What one era does not need goes to the others, so none is thinned before the partition is full. */
    private void fit() {
        int budget = layout.shape().budget();
        double cellLevel = WaterLevel.of(each(era -> 2.0 * CellBudget.count(era.families())), each(era -> 1), budget);
        List<Placement> placements = eras.stream()
                .map(era -> era.synopsis().fitCells((int) Math.min(budget, cellLevel), byteBudget()))
                .toList();

        double least = Math.max(
                1,
                LEAST_SHARE
                        * Arrays.stream(each(era -> (double) era.rowsSeen()))
                                .average()
                                .orElse(0));
        double[] weights = each(era -> Math.max(least, (double) era.rowsSeen()));
        double level = WaterLevel.of(
                placements.stream().mapToDouble(rows -> rows.held().length).toArray(), weights, budget);
        List<ByteLimit> bytes = fitsSurely(eras, byteBudget()) ? List.of() : shareBytes(placements, weights);
        for (int era = 0; era < weights.length; era++) {
            Thinning.fit(
                    eras.get(era).era().layout(),
                    eras.get(era).synopsis(),
                    placements.get(era),
                    (int) Math.min(budget, level * weights[era] + 1e-6),
                    bytes.isEmpty() ? null : bytes.get(era));
        }
    }

    /** Spares narrow rows the measuring. */
    private static boolean fitsSurely(List<MaintainedEra> eras, long bytes) {
        return eras.stream().mapToLong(era -> era.synopsis().rows().mostSize()).sum() <= bytes;
    }

    private List<ByteLimit> shareBytes(List<Placement> placements, double[] weights) {
        List<long[]> sizes =
                placements.stream().map(rows -> RowSizes.of(rows.rows())).toList();
        double[] held = new double[weights.length];
        Arrays.setAll(held, era -> (double) Arrays.stream(placements.get(era).held())
                .mapToLong(row -> sizes.get(era)[row])
                .sum());
        double all = (double) byteBudget();
        double level = WaterLevel.of(held, weights, all);
        return IntStream.range(0, weights.length)
                .mapToObj(era -> new ByteLimit((long) Math.min(all, level * weights[era] + 1e-3), sizes.get(era)))
                .toList();
    }

    private double[] each(ToDoubleFunction<Synopsis> figure) {
        return eras.stream().map(MaintainedEra::synopsis).mapToDouble(figure).toArray();
    }
}
