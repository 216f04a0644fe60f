package dev.riffle.query;

import static java.util.Objects.requireNonNull;

import dev.riffle.QueryInterruptedException;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.Family;
import dev.riffle.definition.Shape;
import dev.riffle.estimate.Batch;
import dev.riffle.estimate.CellIndex;
import dev.riffle.expression.Expression;
import dev.riffle.format.Payloads;
import dev.riffle.format.Region;
import dev.riffle.format.RowBlock;
import dev.riffle.synopsis.CellPages;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Retention;
import dev.riffle.synopsis.StoredPartition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One era of one partition of a snapshot, read through the cache. */
final class PartitionView {
    // Rough sizes on the heap, for the cache's limit: a cell without statistics, and what they and a tree add to it.
    private static final int KEY_BYTES = 150;
    private static final int NODE_BYTES = 450;
    private static final int MEASURE_BYTES = 110;
    private static final int LAYOUT_BYTES = 10_000;

    /** A block of rows, and the box that they lie in. */
    record Section(BlockInfo block, Region region) {}

    /** {@code identity} stands for these cells in the keys of rows, without keeping them on the heap. */
    private record Cells(CellIndex index, List<Section> sections, Object identity) {}

    private record PayloadKey(long block) {}

    private record CellsKey(Layout layout, long partition, long header) {}

    private record RowsKey(Object cells, long block) {}

    private final BlockCache cache;
    private final Snapshot snapshot;
    private final long partition;
    private final BlockInfo header;
    private final CellsKey key;
    private final Cells cells;

    private PartitionView(BlockCache cache, Snapshot snapshot, Layout layout, long partition, List<BlockInfo> blocks) {
        this.cache = cache;
        this.snapshot = snapshot;
        this.partition = partition;
        this.header = StoredPartition.header(blocks);
        this.key = new CellsKey(layout, partition, header.id());
        Cells cached = cache.find(key, Cells.class);
        this.cells = cached != null ? cached : readCells(layout, blocks);
        if (cached == null) {
            keepCells();
        }
    }

    /** The views of the partitions in which a row may satisfy the condition. Nothing of the others is fetched. */
    static List<PartitionView> of(BlockCache cache, Snapshot snapshot, @Nullable Expression where) {
        Shape shape = snapshot.shape();
        Layout layout = cache.get(shape, Layout.class, LAYOUT_BYTES, () -> new Layout(shape));
        List<PartitionView> views = new ArrayList<>();
        new TreeMap<>(snapshot.partitions()).forEach((partition, blocks) -> {
            if (partition != Retention.PARTITION
                    && (where == null
                            || !where.range(column -> StoredPartition.range(shape, partition, column))
                                    .neverTrue())) {
                StoredPartition.eras(blocks)
                        .forEach(era -> views.add(new PartitionView(cache, snapshot, layout, partition, era)));
            }
        });
        return views;
    }

    BlockInfo header() {
        return header;
    }

    CellIndex index() {
        return cells.index.through(this::withStatistics);
    }

    Family withStatistics(int family) {
        CellPages pages = stored().pages().get(family);
        List<BlockInfo> unread = pages.unread();
        Map<Long, byte[]> payloads = payloads(unread);
        pages.readStatistics(block -> requireNonNull(payloads.get(block.id())));
        if (!unread.isEmpty()) {
            remember(payloads);
            keepCells();
        }
        return stored().families().get(family);
    }

    /** A family of very many groups thus crowds the cache only once a query has used it. */
    private void keepCells() {
        long bytes = (long) KEY_BYTES * header.cells();
        for (int index = 0; index < stored().families().size(); index++) {
            Family family = stored().families().get(index);
            if (stored().pages().get(index).unread().isEmpty()) {
                bytes += family.cells().size()
                        * (NODE_BYTES
                                + (long) MEASURE_BYTES * family.spec().tracked().measures());
            }
        }
        cache.put(key, cells, bytes);
    }

    /** Of its families, only the overall one is sure to have statistics. */
    StoredPartition stored() {
        return cells.index.stored();
    }

    List<Section> sections() {
        return cells.sections;
    }

    List<BlockInfo> rowBlocks() {
        return cells.sections.stream().map(Section::block).toList();
    }

    /** Fetches in one call those of the blocks that are not cached. */
    List<HeldRows> rows(List<BlockInfo> wanted) {
        @Nullable HeldRows[] found = new HeldRows[wanted.size()];
        List<BlockInfo> missing = new ArrayList<>();
        for (int i = 0; i < found.length; i++) {
            found[i] = cache.find(new RowsKey(cells.identity, wanted.get(i).id()), HeldRows.class);
            if (found[i] == null) {
                missing.add(wanted.get(i));
            }
        }
        Map<Long, byte[]> payloads = payloads(missing);
        List<HeldRows> all = new ArrayList<>(found.length);
        for (int i = 0; i < found.length; i++) {
            HeldRows held = found[i];
            if (held == null) {
                QueryInterruptedException.check();
                held = decode(wanted.get(i), payloads);
                cache.put(new RowsKey(cells.identity, wanted.get(i).id()), held, held.bytes());
            }
            all.add(held);
        }
        remember(payloads);
        return all;
    }

    /** Fetches and checks every block of rows now, to be decoded later without the store. */
    List<Supplier<Batch>> fetchAll() {
        Map<Long, byte[]> payloads = payloads(rowBlocks());
        rowBlocks().forEach(block -> Payloads.open(block, requireNonNull(payloads.get(block.id()))));
        remember(payloads);
        return rowBlocks().stream()
                .<Supplier<Batch>>map(block -> () -> whole(decode(block, payloads)))
                .toList();
    }

    private Batch whole(HeldRows held) {
        int[] all = IntStream.range(0, held.rows.size()).toArray();
        return new Batch(held.rows, all, new int[all.length], held.weights(stored().families(), all), all);
    }

    private HeldRows decode(BlockInfo block, Map<Long, byte[]> payloads) {
        RowBlock read = RowBlock.read(snapshot.shape().schema(), block, requireNonNull(payloads.get(block.id())));
        return new HeldRows(
                read.rows().without(requireNonNull(stored().dropped().get(block.id()))),
                stored().families().size());
    }

    private Cells readCells(Layout layout, List<BlockInfo> blocks) {
        QueryInterruptedException.check();
        Map<Long, byte[]> payloads = payloads(blocks.stream()
                .filter(block -> block.content() != Content.ROWS
                        && (block.content() != Content.CELLS || block.shelf() == Shelf.TOTALS))
                .toList());
        StoredPartition stored =
                StoredPartition.read(layout, partition, blocks, block -> requireNonNull(payloads.get(block.id())));
        stored.pages().get(0).readStatistics(block -> requireNonNull(payloads.get(block.id())));
        remember(payloads);
        List<Section> sections = blocks.stream()
                .filter(block -> block.content() == Content.ROWS)
                .map(block -> new Section(block, Region.of(block)))
                .toList();
        return new Cells(CellIndex.of(stored), sections, new Object());
    }

    private Map<Long, byte[]> payloads(List<BlockInfo> wanted) {
        Map<Long, byte[]> payloads = new HashMap<>();
        wanted.forEach(block ->
                payloads.computeIfAbsent(block.id(), id -> cache.find(new PayloadKey(id), byte[].class)));
        List<BlockInfo> missing = wanted.stream()
                .filter(block -> !payloads.containsKey(block.id()))
                .toList();
        List<byte[]> fetched = missing.isEmpty() ? List.of() : snapshot.fetch(partition, missing);
        for (int i = 0; i < missing.size(); i++) {
            payloads.put(missing.get(i).id(), fetched.get(i));
        }
        return payloads;
    }

    /**
     * Payloads outlive a snapshot, so the next one fetches only what is new. They are kept only once they have been
     * opened, so that a repaired store is not hidden behind a damaged copy.
     */
    private void remember(Map<Long, byte[]> payloads) {
        payloads.forEach((id, payload) -> cache.put(new PayloadKey(id), payload, payload.length));
    }
}
