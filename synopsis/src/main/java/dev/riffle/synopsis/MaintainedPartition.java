package dev.riffle.synopsis;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.Block;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Changes;
import dev.riffle.block.Content;
import dev.riffle.definition.Shape;
import dev.riffle.format.BlockWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The synopsis of one partition on the heap, with the blocks in which it was last written. */
public final class MaintainedPartition {
    // Between checkpoints, merged deltas may pile up to this multiple of the budget.
    private static final int SLACK = 4;

    private final Layout layout;
    private final Synopsis synopsis;
    private final RowRuns runs;
    private Map<Long, BlockInfo> live = new LinkedHashMap<>();
    private boolean changed;

    private MaintainedPartition(Layout layout, Synopsis synopsis, RowRuns runs) {
        this.layout = layout;
        this.synopsis = synopsis;
        this.runs = runs;
    }

    /** The partition that these live blocks hold, in any order. Without blocks it is empty. */
    public static MaintainedPartition restore(Shape shape, Iterable<Block> blocks) {
        Layout layout = new Layout(shape);
        Map<Long, Block> byId = new TreeMap<>();
        blocks.forEach(block -> byId.put(block.info().id(), block));
        if (byId.isEmpty()) {
            Synopsis empty = new Synopsis(layout, layout.newFamilies(), List.of(), new Sketches(shape));
            return new MaintainedPartition(layout, empty, new RowRuns(shape, List.of()));
        }
        List<BlockInfo> infos = byId.values().stream().map(Block::info).toList();
        StoredPartition stored = StoredPartition.read(
                layout, infos, info -> requireNonNull(byId.get(info.id())).payload());
        RowRuns runs = new RowRuns(
                shape,
                byId.values().stream()
                        .filter(block -> block.info().content() == Content.ROWS)
                        .toList());
        Synopsis synopsis = new Synopsis(layout, stored.families(), runs.rows(), stored.sketches());
        synopsis.dropUnheld();
        MaintainedPartition partition = new MaintainedPartition(layout, synopsis, runs);
        infos.forEach(info -> partition.live.put(info.id(), info));
        return partition;
    }

    /** Merges the bytes of a {@link Delta}. */
    public void merge(byte[] delta) {
        synopsis.merge(Delta.read(layout, delta));
        changed = true;
        long limit = (long) SLACK * layout.shape().budget();
        if (synopsis.rows().size() > limit || CellBudget.count(synopsis.families()) > limit) {
            synopsis.fit();
        }
    }

    /** Fits the partition to its budget, and returns how its blocks differ from the last call or the restore. */
    public Changes changes() {
        if (!changed) {
            return new Changes(List.of(), List.of());
        }
        changed = false;
        synopsis.fit();
        BlockWriter writer = new BlockWriter(live);
        List<Long> rowBlocks = runs.write(writer, synopsis.rows(), new Inclusion(synopsis.families()));
        new StoredPartition(synopsis.families(), synopsis.sketches())
                .write(writer, rowBlocks, synopsis.rows().size());
        live = writer.live();
        return writer.changes();
    }

    Synopsis synopsis() {
        return synopsis;
    }
}
