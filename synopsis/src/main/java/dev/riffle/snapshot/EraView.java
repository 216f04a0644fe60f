package dev.riffle.snapshot;

import static java.util.Objects.requireNonNull;

import dev.riffle.QueryInterruptedException;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.Content;
import dev.riffle.block.Fetches;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.CellSketches;
import dev.riffle.cell.Family;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Expression;
import dev.riffle.format.Payloads;
import dev.riffle.format.Region;
import dev.riffle.format.RowBlock;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Retention;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One era of one partition of a snapshot, read through the cache. */
public final class EraView implements CellIndex.Fetcher {
    // Rough sizes on the heap, for the cache's limit: a cell without statistics, and what they and a tree add to it.
    private static final int KEY_BYTES = 150;
    private static final int NODE_BYTES = 450;
    private static final int MEASURE_BYTES = 110;
    private static final int LAYOUT_BYTES = 10_000;

    /** A block of rows, and the box that they lie in. */
    public record BoxedBlock(BlockInfo block, Region region) {}

    /** {@code identity} stands for these cells in the keys of rows, without keeping them on the heap. */
    private record Decoded(CellIndex.Shared index, List<BoxedBlock> boxes, Object identity) {}

    private record PayloadKey(long block) {}

    private record CellsKey(Layout layout, long partition, long header) {}

    private record RowsKey(Object cells, long block) {}

    private final BlockCache cache;
    private final Snapshot snapshot;
    private final long partition;
    private final BlockInfo header;
    private final CellsKey key;
    private final Decoded cells;

    private EraView(BlockCache cache, Snapshot snapshot, Layout layout, long partition, List<BlockInfo> blocks) {
        this.cache = cache;
        this.snapshot = snapshot;
        this.partition = partition;
        this.header = StoredEra.header(blocks);
        this.key = new CellsKey(layout, partition, header.id());
        Decoded cached = cache.find(key, Decoded.class);
        this.cells = cached != null ? cached : readCells(layout, blocks);
        if (cached == null) {
            keepCells();
        }
    }

    /** The views of the partitions in which a row may satisfy the condition. Nothing of the others is fetched. */
    public static List<EraView> of(BlockCache cache, Snapshot snapshot, @Nullable Expression where) {
        Shape shape = snapshot.shape();
        Layout layout = cache.get(shape, Layout.class, LAYOUT_BYTES, () -> new Layout(shape));
        List<EraView> views = new ArrayList<>();
        new TreeMap<>(snapshot.partitions()).forEach((partition, blocks) -> {
            if (partition != Retention.PARTITION
                    && (where == null
                            || !where.range(column -> StoredEra.range(shape, partition, column))
                                    .neverTrue())) {
                StoredEra.eras(blocks).forEach(era -> views.add(new EraView(cache, snapshot, layout, partition, era)));
            }
        });
        return views;
    }

    public BlockInfo header() {
        return header;
    }

    public CellIndex index() {
        return new CellIndex(cells.index, this);
    }

    @Override
    public Family withStatistics(int family) {
        CellPages pages = stored().pages().get(family);
        List<BlockInfo> unread = pages.unread();
        Map<Long, byte[]> payloads = payloads(unread);
        pages.readStatistics(block -> payload(payloads, block));
        if (!unread.isEmpty()) {
            remember(payloads);
            keepCells();
        }
        return stored().families().get(family);
    }

    @Override
    public CellSketches withSketches(int family, IntPredicate cells) {
        SketchPages pages = stored().pages().get(family).sketches();
        List<BlockInfo> unread = pages.unread(cells);
        Map<Long, byte[]> payloads = payloads(unread);
        pages.read(cells, block -> payload(payloads, block));
        if (!unread.isEmpty()) {
            remember(payloads);
            keepCells();
        }
        return requireNonNull(stored().families().get(family).cells().sketches());
    }

    /** A family of very many groups thus crowds the cache only once a query has used it. */
    private void keepCells() {
        long bytes = (long) KEY_BYTES * header.cells();
        for (int index = 0; index < stored().families().size(); index++) {
            Family family = stored().families().get(index);
            bytes += family.cells().extraBytes() + family.keyBulk();
            if (stored().pages().get(index).unread().isEmpty()) {
                bytes += family.cells().size()
                        * (NODE_BYTES
                                + (long) MEASURE_BYTES * family.spec().tracked().measures());
            }
        }
        cache.put(key, cells, bytes);
    }

    /** Of its families, only the overall one is sure to have statistics. */
    public StoredEra stored() {
        return cells.index.stored();
    }

    public List<BoxedBlock> boxes() {
        return cells.boxes;
    }

    public List<BlockInfo> rowBlocks() {
        return cells.boxes.stream().map(BoxedBlock::block).toList();
    }

    public long cacheBytes() {
        return cache.limit();
    }

    public HeldRows rows(BlockInfo block) {
        List<HeldRows> found = new ArrayList<>();
        forEachRows(List.of(block), (same, held) -> found.add(held));
        return found.get(0);
    }

    /** Fetches those of the blocks that are not cached, in few calls, and decodes one at a time. */
    public void forEachRows(List<BlockInfo> wanted, BiConsumer<BlockInfo, HeldRows> action) {
        Fetches.of(wanted).forEach(some -> fetchRows(some, action));
    }

    private void fetchRows(List<BlockInfo> wanted, BiConsumer<BlockInfo, HeldRows> action) {
        @Nullable HeldRows[] found = new HeldRows[wanted.size()];
        List<BlockInfo> missing = new ArrayList<>();
        for (int i = 0; i < found.length; i++) {
            found[i] = cache.find(new RowsKey(cells.identity, wanted.get(i).id()), HeldRows.class);
            if (found[i] == null) {
                missing.add(wanted.get(i));
            }
        }
        Map<Long, byte[]> payloads = payloads(missing);
        for (int i = 0; i < found.length; i++) {
            HeldRows held = found[i];
            if (held == null) {
                QueryInterruptedException.check();
                held = decode(wanted.get(i), payloads);
                cache.put(new RowsKey(cells.identity, wanted.get(i).id()), held, held.bytes());
            }
            action.accept(wanted.get(i), held);
        }
        remember(payloads);
    }

    /** Fetches and checks every block of rows now, to be decoded later without the store. */
    public List<Supplier<HeldRows>> fetchAll() {
        Map<Long, byte[]> payloads = payloads(rowBlocks());
        rowBlocks().forEach(block -> Payloads.open(block, payload(payloads, block)));
        remember(payloads);
        return rowBlocks().stream()
                .<Supplier<HeldRows>>map(block -> () -> decode(block, payloads))
                .toList();
    }

    private HeldRows decode(BlockInfo block, Map<Long, byte[]> payloads) {
        RowBlock read = RowBlock.read(snapshot.shape().schema(), block, payload(payloads, block));
        return new HeldRows(
                read.rows().without(requireNonNull(stored().dropped().get(block.id()))),
                stored().families().size());
    }

    private Decoded readCells(Layout layout, List<BlockInfo> blocks) {
        QueryInterruptedException.check();
        Map<Long, byte[]> payloads = payloads(blocks.stream()
                .filter(block -> block.content() != Content.ROWS
                        && (block.content() != Content.SKETCH || block.family().isEmpty())
                        && (block.content() != Content.CELLS
                                || block.family().equals(layout.specs().get(0).name())))
                .toList());
        StoredEra stored = StoredEra.read(layout, partition, blocks, block -> payload(payloads, block));
        stored.pages().get(0).readStatistics(block -> payload(payloads, block));
        remember(payloads);
        List<BoxedBlock> boxes = blocks.stream()
                .filter(block -> block.content() == Content.ROWS)
                .map(block -> new BoxedBlock(block, Region.of(block)))
                .toList();
        return new Decoded(new CellIndex.Shared(stored), boxes, new Object());
    }

    /** Blocks are fetched by their index entries, so one that is not here has a wrong entry. */
    private static byte[] payload(Map<Long, byte[]> payloads, BlockInfo block) {
        byte[] payload = payloads.get(block.id());
        if (payload == null) {
            throw ByteReader.damaged("block " + block.id() + " is not what its index entry says");
        }
        return payload;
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
