package dev.riffle.synopsis;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Content;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.Stats;
import dev.riffle.format.BlockLabel;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.CellCodec;
import dev.riffle.format.Payloads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;

/**
 * A family's cells as blocks. Each page is three of them: keys, which seldom change; thresholds, which fall even in cells
 * that get no rows; and the much larger statistics, which a query needs only of the families that it plans with.
 */
public final class CellPages {
    // A page ends after a cell whose key hashes to a multiple of this, so a new cell moves no other page's ends.
    private static final int PAGE_CELLS = 512;

    private record Page(long keys, BlockInfo statistics, List<Cell> cells) {}

    private final Family family;
    private final List<Page> unread = new ArrayList<>();

    /** Reads the keys and thresholds. {@code blocks} finds a block by the id that the header gives. */
    CellPages(
            FamilySpec spec, ByteReader header, LongFunction<BlockInfo> blocks, Function<BlockInfo, byte[]> payloads) {
        String name = header.text();
        if (!name.equals(spec.name())) {
            throw ByteReader.damaged("it has " + name + " where its definition has " + spec.name());
        }
        family = Family.readGrid(spec, header);
        for (int left = header.length(); left > 0; left--) {
            BlockInfo keys = blocks.apply(header.fixed());
            List<Cell> cells = CellCodec.readKeys(Payloads.open(keys, payloads.apply(keys)), family);
            BlockInfo thresholds = blocks.apply(header.fixed());
            CellCodec.readThresholds(open(thresholds, keys.id(), payloads), spec, cells);
            cells.forEach(family::add);
            unread.add(new Page(keys.id(), blocks.apply(header.fixed()), cells));
        }
    }

    Family family() {
        return family;
    }

    /** The blocks that {@link #readStatistics} still needs. */
    public synchronized List<BlockInfo> unread() {
        return unread.stream().map(Page::statistics).toList();
    }

    public synchronized void readStatistics(Function<BlockInfo, byte[]> payloads) {
        for (Page page : unread) {
            ByteReader in = open(page.statistics, page.keys, payloads);
            page.cells.forEach(cell -> cell.fill(Stats.read(family.spec().tracked(), in)));
        }
        unread.clear();
    }

    private static ByteReader open(BlockInfo block, long keys, Function<BlockInfo, byte[]> payloads) {
        ByteReader in = Payloads.open(block, payloads.apply(block));
        if (in.fixed() != keys) {
            throw ByteReader.damaged("block " + block.id() + " belongs to other cells");
        }
        return in;
    }

    static void write(BlockWriter writer, ByteWriter header, Family family) {
        FamilySpec spec = family.spec();
        header.text(spec.name());
        family.writeGrid(header, family.cells());
        List<List<Cell>> pages = pages(family);
        header.count(pages.size());
        for (List<Cell> page : pages) {
            ByteWriter keys = new ByteWriter();
            CellCodec.writeKeys(keys, page);
            long id = writer.put(BlockLabel.of(spec.shelf(), Content.KEYS, spec.name()), keys)
                    .id();
            header.fixed(id);

            ByteWriter thresholds = new ByteWriter();
            thresholds.fixed(id);
            CellCodec.writeThresholds(thresholds, spec, page);
            header.fixed(writer.put(BlockLabel.of(spec.shelf(), Content.THRESHOLDS, spec.name()), thresholds)
                    .id());

            ByteWriter statistics = new ByteWriter();
            statistics.fixed(id);
            page.forEach(cell -> cell.stats().write(statistics));
            long rowsSeen = page.stream().mapToLong(Cell::rows).sum();
            header.fixed(writer.put(
                            BlockLabel.of(spec.shelf(), Content.CELLS, spec.name())
                                    .counting(rowsSeen, 0, page.size()),
                            statistics)
                    .id());
        }
    }

    private static List<List<Cell>> pages(Family family) {
        List<Cell> cells =
                family.cells().stream().sorted(Comparator.comparing(Cell::key)).toList();
        List<List<Cell>> pages = new ArrayList<>();
        for (int start = 0, end = 1; end <= cells.size(); end++) {
            boolean marked = cells.get(end - 1).key().hashCode() % PAGE_CELLS == 0;
            if (marked || end == cells.size() || end - start == 8 * PAGE_CELLS) {
                pages.add(cells.subList(start, end));
                start = end;
            }
        }
        return pages;
    }
}
