package dev.riffle.snapshot;

import dev.riffle.QueryInterruptedException;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.cell.Family;
import dev.riffle.format.Region;
import dev.riffle.synopsis.Layout;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells of an era at one snapshot, as the queries of all threads share them. */
final class CachedEra {
    // Rough sizes on the heap: a cell without statistics but with its boxes, and what statistics and a tree add to it.
    private static final int KEY_BYTES = 250;
    private static final int NODE_BYTES = 450;
    private static final int MEASURE_BYTES = 110;

    final BlockInfo header;
    final CellIndex.Shared index;
    final List<EraView.RowsIn> rowBlocks;
    final List<Locator> locators;

    /** Stands for these cells in cached rows, without keeping them on the heap. */
    final Object identity = new Object();

    /** {@code earlier} is the same era in another snapshot. */
    CachedEra(Layout layout, BlockSource source, List<BlockInfo> blocks, @Nullable CachedEra earlier) {
        QueryInterruptedException.check();
        header = StoredEra.header(blocks);
        String overall = layout.specs().get(0).name();
        Function<BlockInfo, byte[]> contents = source.contents(blocks.stream()
                .filter(block -> block.content() != Content.ROWS
                        && (block.content() != Content.SKETCH || block.family().isEmpty())
                        && (block.content() != Content.CELLS || block.family().equals(overall)))
                .toList());
        StoredEra stored = StoredEra.read(layout, source.partition(), blocks, contents);
        stored.pages()
                .get(0)
                .readStatistics(page -> page.read(stored.families().get(0).spec(), contents.apply(page.statistics())));
        index = new CellIndex.Shared(stored);
        rowBlocks = blocks.stream()
                .filter(block -> block.content() == Content.ROWS)
                .map(block -> new EraView.RowsIn(block, Region.of(block)))
                .toList();
        List<Locator> before =
                earlier != null && earlier.index.stored().era().isLike(stored.era()) ? earlier.locators : null;
        locators = IntStream.range(0, stored.families().size())
                .mapToObj(family ->
                        new Locator(stored.families().get(family), before == null ? null : before.get(family)))
                .toList();
    }

    /** A family of very many groups crowds the cache only once a query has used it. */
    long bytes() {
        StoredEra stored = index.stored();
        long bytes = (long) KEY_BYTES * header.cells();
        for (int place = 0; place < stored.families().size(); place++) {
            Family family = stored.families().get(place);
            bytes += family.cells().extraBytes() + 2 * family.keyBulk();
            if (stored.pages().get(place).unread().isEmpty()) {
                bytes += family.cells().size()
                        * (NODE_BYTES
                                + (long) MEASURE_BYTES * family.spec().tracked().measures());
            }
        }
        return bytes;
    }
}
