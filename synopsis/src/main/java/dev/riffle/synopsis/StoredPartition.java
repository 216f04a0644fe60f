package dev.riffle.synopsis;

import static java.util.Objects.requireNonNull;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.definition.Partitioning;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Range;
import dev.riffle.format.BlockLabel;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.CellCodec;
import dev.riffle.format.Payloads;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One era of a partition, but for its rows. The header names every other block, so a missing one is noticed.
 *
 * <pre>
 * header: era | misfits | families | for each: name, grid, pages | for each page: cells id, thresholds id
 *         row blocks | for each: id, bitmap of dropped rows | sketch id, if the shape has distinct columns
 * </pre>
 *
 * @param misfits the changes that were seen to contradict what the synopsis had
 * @param dropped for each block of rows, the places of those that are no longer held
 */
public record StoredPartition(
        long id, Era era, List<Family> families, Sketches sketches, long misfits, Map<Long, BitSet> dropped) {
    // A page ends after a cell whose key hashes to a multiple of this, so a new cell moves no other page's ends.
    private static final int PAGE_CELLS = 512;

    /** The blocks of each era of a partition, the oldest first. */
    public static Collection<List<BlockInfo>> eras(List<BlockInfo> blocks) {
        return blocks.stream()
                .collect(Collectors.groupingBy(BlockInfo::era, TreeMap::new, Collectors.toList()))
                .values();
    }

    /** The values that a column can have in a partition, by its id alone. */
    public static Range range(Shape shape, long partition, int column) {
        Partitioning partitioning = shape.partitioning();
        return partitioning != null && partitioning.column() == column
                ? partitioning.range(partition, shape.schema().type(column))
                : Range.ANY;
    }

    /** What is known of a column without a look at any cell. */
    public Range range(int column) {
        return era.unrecorded().contains(column) ? Range.NULL : range(era.shape(), id, column);
    }

    /** The rows of one of its blocks that are held. */
    public List<Row> held(BlockInfo block, List<Row> written) {
        BitSet marks = requireNonNull(dropped.get(block.id()));
        return marks.isEmpty()
                ? written
                : IntStream.range(0, written.size())
                        .filter(place -> !marks.get(place))
                        .mapToObj(written::get)
                        .toList();
    }

    /** Reads the cells and sketches from the live blocks of one era, without fetching a block of rows. */
    public static StoredPartition read(
            Layout current, long partition, List<BlockInfo> live, Function<BlockInfo, byte[]> payloads) {
        Map<Long, BlockInfo> unread = new HashMap<>();
        live.forEach(info -> unread.put(info.id(), info));
        LongFunction<BlockInfo> take = id -> {
            BlockInfo info = unread.remove(id);
            if (info == null) {
                throw ByteReader.damaged("block " + id + " is missing");
            }
            return info;
        };
        LongFunction<ByteReader> open = id -> {
            BlockInfo info = take.apply(id);
            return Payloads.open(info, payloads.apply(info));
        };
        ByteReader in = open.apply(header(live).id());
        Era era = Era.read(header(live).era(), current, in);
        Layout layout = era.layout();
        long misfits = in.signed();
        if (in.count() != layout.specs().size()) {
            throw ByteReader.damaged("its families are not those of its definition");
        }
        List<Family> families =
                layout.specs().stream().map(spec -> readFamily(spec, in, open)).toList();
        Map<Long, BitSet> dropped = new HashMap<>();
        for (int left = in.length(); left > 0; left--) {
            BlockInfo rows = take.apply(in.fixed());
            if (rows.content() != Content.ROWS) {
                throw ByteReader.damaged("block " + rows.id() + " should hold rows");
            }
            dropped.put(rows.id(), BitSet.valueOf(in.bytes()));
        }
        Shape shape = layout.shape();
        Sketches sketches =
                shape.distinct().isEmpty() ? new Sketches(shape) : Sketches.read(shape, open.apply(in.fixed()));
        if (!unread.isEmpty()) {
            throw ByteReader.damaged(unread.size() + " of its blocks belong to another snapshot");
        }
        byte[] digest = header(live).bounds();
        if (digest.length > 0 && !Arrays.equals(digest, digestOfRows(live))) {
            throw ByteReader.damaged("the index of its blocks of rows does not match its checksum");
        }
        return new StoredPartition(partition, era, families, sketches, misfits, dropped);
    }

    public static BlockInfo header(List<BlockInfo> live) {
        return live.stream()
                .filter(info -> info.content() == Content.HEADER)
                .findFirst()
                .orElseThrow(() -> ByteReader.damaged("a partition has no header"));
    }

    private static Family readFamily(FamilySpec spec, ByteReader header, LongFunction<ByteReader> open) {
        String name = header.text();
        if (!name.equals(spec.name())) {
            throw ByteReader.damaged("it has " + name + " where its definition has " + spec.name());
        }
        Family family = Family.readGrid(spec, header);
        for (int left = header.length(); left > 0; left--) {
            List<Cell> cells = CellCodec.readCells(open.apply(header.fixed()), family);
            ByteReader thresholds = open.apply(header.fixed());
            thresholds.fixed();
            CellCodec.readThresholds(thresholds, spec, cells);
            cells.forEach(family::add);
        }
        return family;
    }

    void write(BlockWriter writer, int rowsHeld) {
        ByteWriter header = new ByteWriter();
        era.write(header);
        header.signed(misfits);
        header.count(families.size());
        families.forEach(family -> writeFamily(writer, header, family));
        header.count(dropped.size());
        new TreeMap<>(dropped).forEach((block, marks) -> {
            header.fixed(block);
            header.bytes(marks.toByteArray());
        });
        ByteWriter sketchBytes = new ByteWriter();
        sketches.write(sketchBytes);
        if (sketchBytes.toBytes().length > 0) {
            header.fixed(writer.put(BlockLabel.of(Shelf.TOTALS, Content.SKETCH, ""), sketchBytes)
                    .id());
        }
        long rowsSeen = families.get(0).cells().stream().mapToLong(Cell::rows).sum();
        byte[] digest = digestOfRows(writer.live().values());
        writer.put(
                new BlockLabel(
                        Shelf.TOTALS, Content.HEADER, "", rowsSeen, rowsHeld, CellBudget.count(families), 0, digest),
                header);
    }

    /** A query skips blocks of rows by their index entries, and so never gets to check those against the payloads. */
    private static byte[] digestOfRows(Collection<BlockInfo> blocks) {
        ByteWriter entries = new ByteWriter();
        blocks.stream()
                .filter(info -> info.content() == Content.ROWS)
                .sorted(Comparator.comparingLong(BlockInfo::id))
                .forEach(info -> {
                    entries.fixed(info.id());
                    entries.real(info.lowestRank());
                    entries.bytes(info.bounds());
                });
        ByteWriter digest = new ByteWriter();
        digest.fixed(Hashing.komihash5_0().hashBytesToLong(entries.toBytes()));
        return digest.toBytes();
    }

    private static void writeFamily(BlockWriter writer, ByteWriter header, Family family) {
        FamilySpec spec = family.spec();
        header.text(spec.name());
        family.writeGrid(header, family.cells());
        List<List<Cell>> pages = pages(family);
        header.count(pages.size());
        for (List<Cell> page : pages) {
            ByteWriter cells = new ByteWriter();
            CellCodec.writeCells(cells, page, Cell::stats);
            long rowsSeen = page.stream().mapToLong(Cell::rows).sum();
            long id = writer.put(
                            BlockLabel.of(spec.shelf(), Content.CELLS, spec.name())
                                    .counting(rowsSeen, 0, page.size()),
                            cells)
                    .id();
            // Thresholds fall in cells that get no rows, so they are stored apart from the much larger statistics.
            ByteWriter thresholds = new ByteWriter();
            thresholds.fixed(id);
            CellCodec.writeThresholds(thresholds, spec, page);
            header.fixed(id);
            header.fixed(writer.put(BlockLabel.of(spec.shelf(), Content.THRESHOLDS, spec.name()), thresholds)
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
