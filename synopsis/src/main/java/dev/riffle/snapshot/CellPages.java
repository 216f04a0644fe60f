package dev.riffle.snapshot;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Content;
import dev.riffle.cell.CellCodec;
import dev.riffle.cell.Cells;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.KeyOrder;
import dev.riffle.format.BlockLabel;
import dev.riffle.format.BlockWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * A family's cells as blocks. Each page is three of them: keys, which seldom change; thresholds, which fall even in cells
 * that get no rows; and the much larger statistics, which a query needs only of the families that it plans with.
 */
public final class CellPages {

    private static final int PAGE_CELLS = 512;
    // Time cells change in a few places alone: at the head, and where they merge. A page is written whole.
    private static final int PAGE_TIME_CELLS = 256;

    /** It has the cells from one number to another. */
    public record Page(long keys, BlockInfo statistics, int from, int to) {
        /** From the content of its block of statistics. */
        public Cells read(FamilySpec spec, byte[] content) {
            return Cells.readPage(spec, open(statistics, keys, content), to - from);
        }
    }

    private final Family family;
    private final List<Page> unread = new ArrayList<>();
    private final SketchPages sketches;

    /** Reads the keys and thresholds. {@code blocks} finds a block by the id that the header gives. */
    CellPages(
            FamilySpec spec, ByteReader header, LongFunction<BlockInfo> blocks, Function<BlockInfo, byte[]> contents) {
        String name = header.text();
        if (!name.equals(spec.name())) {
            throw ByteReader.damaged("it has " + name + " where its definition has " + spec.name());
        }
        family = CellCodec.readGrid(header, spec);
        family.cells().deferStatistics();
        List<BlockInfo> listed = Stream.generate(() -> blocks.apply(header.fixed()))
                .limit(3L * header.length())
                .toList();
        family.reserve(listed.stream()
                .mapToInt(block -> Math.max(0, Math.min(block.cells(), 8 * PAGE_CELLS)))
                .sum());
        for (Iterator<BlockInfo> each = listed.iterator(); each.hasNext(); ) {
            int from = family.cells().size();
            BlockInfo keys = each.next();
            CellCodec.readKeys(new ByteReader(contents.apply(keys)), family);
            BlockInfo thresholds = each.next();
            CellCodec.readThresholds(open(thresholds, keys.id(), contents.apply(thresholds)), family, from);
            unread.add(new Page(keys.id(), each.next(), from, family.cells().size()));
        }
        sketches = new SketchPages(family, header, blocks);
    }

    /** Of a family that the header does not have. */
    CellPages(FamilySpec spec) {
        family = Family.absent(spec);
        sketches = new SketchPages(family);
    }

    public SketchPages sketches() {
        return sketches;
    }

    public Family family() {
        return family;
    }

    /** The pages that {@link #readStatistics} still needs. */
    public synchronized List<Page> unread() {
        return List.copyOf(unread);
    }

    public synchronized void readStatistics(Function<Page, Cells> reader) {
        // All are checked first, so that a damaged one leaves no family half read.
        List<Cells> pages = unread.stream().map(reader).toList();
        family.cells().expectStatistics();
        for (int page = 0; page < pages.size(); page++) {
            family.cells().fill(unread.get(page).from, pages.get(page));
        }
        unread.clear();
    }

    private static ByteReader open(BlockInfo block, long keys, byte[] content) {
        ByteReader in = new ByteReader(content);
        if (in.fixed() != keys) {
            throw ByteReader.damaged("block " + block.id() + " belongs to other cells");
        }
        return in;
    }

    static void write(BlockWriter writer, ByteWriter header, Family family) {
        FamilySpec spec = family.spec();
        header.text(spec.name());
        int[] sorted = KeyOrder.sorted(family);
        CellCodec.writeGrid(header, family, sorted);
        List<int[]> pages = pages(family, sorted, spec.ages() ? PAGE_TIME_CELLS : PAGE_CELLS);
        header.count(pages.size());
        for (int[] page : pages) {
            ByteWriter keys = new ByteWriter();
            CellCodec.writeKeys(keys, family, page);
            long id = writer.put(BlockLabel.of(spec.shelf(), Content.KEYS, spec.name()), keys)
                    .id();
            header.fixed(id);

            ByteWriter thresholds = new ByteWriter();
            thresholds.fixed(id);
            CellCodec.writeThresholds(thresholds, family, page);
            header.fixed(writer.put(BlockLabel.of(spec.shelf(), Content.THRESHOLDS, spec.name()), thresholds)
                    .id());

            ByteWriter statistics = new ByteWriter();
            statistics.fixed(id);
            family.cells().writeStatistics(statistics, page, family.cells()::stats);
            long rowsSeen = Arrays.stream(page).mapToLong(family.cells()::rows).sum();
            header.fixed(writer.put(
                            BlockLabel.of(spec.shelf(), Content.CELLS, spec.name())
                                    .counting(rowsSeen, 0, page.length),
                            statistics)
                    .id());
        }
        SketchPages.write(writer, header, family, sorted);
    }

    /** Cuts sorted cells into pages of about so many. */
    static List<int[]> pages(Family family, int[] cells, int size) {
        List<int[]> pages = new ArrayList<>();
        for (int start = 0, end = 1; end <= cells.length; end++) {
            // By the hash of a key, so that a new cell moves no other page's ends.
            boolean marked = KeyOrder.hash(family, cells[end - 1]) % size == 0;
            if (marked || end == cells.length || end - start == 8 * size) {
                pages.add(Arrays.copyOfRange(cells, start, end));
                start = end;
            }
        }
        return pages;
    }
}
