package dev.riffle.snapshot;

import static java.util.Objects.requireNonNull;

import dev.riffle.QueryInterruptedException;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Fetches;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.CellSketches;
import dev.riffle.cell.Family;
import dev.riffle.cell.Window;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Expression;
import dev.riffle.format.Payloads;
import dev.riffle.format.Region;
import dev.riffle.format.RowBlock;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Retention;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One era of one partition of a snapshot, read through the cache for one query. The cache has the cells of one snapshot of each
 * era, and pages and rows by their blocks. Not thread-safe.
 */
public final class EraView implements CellIndex.Fetcher {
    private static final int LAYOUT_BYTES = 10_000;

    /** A block of rows, and the region that they lie in. */
    public record RowsIn(BlockInfo block, Region region) {}

    private record EraKey(Layout layout, long partition, int era) {}

    private record RowsKey(Layout layout, long partition, long block, int families) {}

    private final BlockCache cache;
    private final BlockSource source;
    private final EraKey key;
    private final CachedEra cells;
    private @Nullable Window window;

    /** The blocks are those of all the partition's eras. */
    private EraView(BlockSource source, Layout layout, BlockInfo header, List<BlockInfo> blocks) {
        this.cache = source.cache();
        this.source = source;
        this.key = new EraKey(layout, source.partition(), header.era());
        CachedEra cached = cache.find(key, CachedEra.class);
        this.cells = cached != null && cached.header.id() == header.id()
                ? cached
                : cache.inTurn(key, () -> read(header, blocks));
    }

    private CachedEra read(BlockInfo header, List<BlockInfo> blocks) {
        CachedEra cached = cache.find(key, CachedEra.class);
        if (cached != null && cached.header.id() == header.id()) {
            return cached;
        }
        CachedEra read = new CachedEra(
                key.layout,
                source,
                blocks.stream().filter(block -> block.era() == key.era).toList(),
                cached);
        cache.put(key, read, read.bytes());
        return read;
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
                BlockSource source = new BlockSource(cache, snapshot, partition);
                StoredEra.headers(blocks).forEach(header -> views.add(new EraView(source, layout, header, blocks)));
            }
        });
        return views;
    }

    public BlockInfo header() {
        return cells.header;
    }

    public CellIndex index() {
        return new CellIndex(cells.index, this);
    }

    @Override
    public <T> T inTurn(Object work, Supplier<T> make) {
        return cache.inTurn(List.of(cells.identity, work), make);
    }

    @Override
    public Family withStatistics(int family) {
        CellPages pages = stored().pages().get(family);
        List<CellPages.Page> unread = pages.unread();
        pages.readStatistics(source.statistics(key.layout, pages.family().spec(), unread));
        if (!unread.isEmpty()) {
            cache.resize(key, cells, cells.bytes());
        }
        return stored().families().get(family);
    }

    @Override
    public CellSketches withSketches(int family, IntPredicate wanted) {
        SketchPages pages = stored().pages().get(family).sketches();
        List<BlockInfo> unread = pages.unread(wanted);
        if (!unread.isEmpty()) {
            pages.read(wanted, source.contents(unread));
            cache.resize(key, cells, cells.bytes());
        }
        return requireNonNull(stored().families().get(family).cells().sketches());
    }

    /** Of its families, only the overall one is sure to have statistics. */
    public StoredEra stored() {
        return cells.index.stored();
    }

    public List<RowsIn> regions() {
        return cells.rowBlocks;
    }

    public List<BlockInfo> rowBlocks() {
        return cells.rowBlocks.stream().map(RowsIn::block).toList();
    }

    public long cacheBytes() {
        return cache.limit();
    }

    Locator locator(int family) {
        return cells.locators.get(family);
    }

    Window window() {
        window = window == null ? new Window() : window;
        return window;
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
        @Nullable CachedRows[] found = new CachedRows[wanted.size()];
        List<BlockInfo> missing = new ArrayList<>();
        for (int i = 0; i < found.length; i++) {
            found[i] = cache.find(key(wanted.get(i)), CachedRows.class);
            if (found[i] == null) {
                missing.add(wanted.get(i));
            }
        }
        Iterator<byte[]> payloads = source.payloads(missing).iterator();
        for (int i = 0; i < found.length; i++) {
            BlockInfo block = wanted.get(i);
            CachedRows rows = found[i];
            if (rows == null) {
                QueryInterruptedException.check();
                rows = decode(block, payloads.next());
                cache.put(key(block), rows, rows.bytes((int)
                        cells.locators.stream().filter(each -> each.weighs).count()));
            }
            action.accept(block, held(block, rows));
        }
    }

    /** Fetches and checks every block of rows now, to be decoded later without the store. */
    public List<Supplier<HeldRows>> fetchAll() {
        List<BlockInfo> blocks = rowBlocks();
        List<byte[]> payloads = source.payloads(blocks);
        List<Supplier<HeldRows>> all = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            BlockInfo block = blocks.get(i);
            byte[] payload = payloads.get(i);
            Payloads.open(block, payload);
            all.add(() -> held(block, decode(block, payload)));
        }
        return all;
    }

    private RowsKey key(BlockInfo block) {
        return new RowsKey(key.layout, key.partition, block.id(), cells.locators.size());
    }

    private CachedRows decode(BlockInfo block, byte[] payload) {
        return new CachedRows(
                RowBlock.read(key.layout.shape().schema(), block, payload).rows(), cells.locators.size());
    }

    private HeldRows held(BlockInfo block, CachedRows rows) {
        return rows.at(cells.identity, () -> requireNonNull(stored().dropped().get(block.id())));
    }
}
