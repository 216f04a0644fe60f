package dev.riffle.snapshot;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Content;
import dev.riffle.cell.CellSketches;
import dev.riffle.cell.Family;
import dev.riffle.cell.KeyOrder;
import dev.riffle.format.BlockLabel;
import dev.riffle.format.BlockWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * The sketches of a family's cells as blocks. They are large, so a page has few: a publish then writes those around the
 * cells that changed, and a query fetches those of its period. A family without sketches has no bytes here.
 *
 * <pre>
 * in the header: pages | for each: cells, id
 * a page:        hash of its first cell's key | for each cell: flag, sketch
 * </pre>
 */
public final class SketchPages {
    private static final int PAGE_CELLS = 16;

    private record Page(BlockInfo block, int from, int to) {}

    private final Family family;
    private final List<Page> unread = new ArrayList<>();

    /** Without pages. */
    SketchPages(Family family) {
        this.family = family;
    }

    SketchPages(Family family, ByteReader header, LongFunction<BlockInfo> blocks) {
        this(family);
        if (family.spec().sketch() == null) {
            return;
        }
        int from = 0;
        for (int left = header.length(); left > 0; left--) {
            int to = from + header.count();
            unread.add(new Page(blocks.apply(header.fixed()), from, to));
            from = to;
        }
        if (from != family.cells().size()) {
            throw ByteReader.damaged(family.spec().name() + " has " + from + " sketches for "
                    + family.cells().size() + " cells");
        }
    }

    /** The blocks that {@link #read} still needs for these cells. */
    public synchronized List<BlockInfo> unread(IntPredicate cells) {
        return wanted(cells).stream().map(Page::block).toList();
    }

    public synchronized void read(IntPredicate cells, Function<BlockInfo, byte[]> contents) {
        for (Page page : wanted(cells)) {
            ByteReader in = new ByteReader(contents.apply(page.block));
            if (in.fixed() != KeyOrder.hash(family, page.from)) {
                throw ByteReader.damaged("block " + page.block.id() + " belongs to other cells");
            }
            for (int cell = page.from; cell < page.to; cell++) {
                requireNonNull(family.cells().sketches()).read(in, cell);
            }
            unread.remove(page);
        }
    }

    static void write(BlockWriter writer, ByteWriter header, Family family, int[] sorted) {
        CellSketches sketches = family.cells().sketches();
        if (sketches == null) {
            return;
        }
        List<int[]> pages = CellPages.pages(family, sorted, PAGE_CELLS);
        header.count(pages.size());
        for (int[] page : pages) {
            ByteWriter out = new ByteWriter();
            out.fixed(KeyOrder.hash(family, page[0]));
            Arrays.stream(page).forEach(cell -> sketches.write(out, cell));
            header.count(page.length);
            header.fixed(writer.put(
                            BlockLabel.of(
                                    family.spec().shelf(),
                                    Content.SKETCH,
                                    family.spec().name()),
                            out)
                    .id());
        }
    }

    private List<Page> wanted(IntPredicate cells) {
        return unread.stream()
                .filter(page -> IntStream.range(page.from, page.to).anyMatch(cells))
                .toList();
    }
}
