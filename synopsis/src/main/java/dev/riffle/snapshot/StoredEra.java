package dev.riffle.snapshot;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.definition.Partitioning;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Range;
import dev.riffle.format.BlockLabel;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.Payloads;
import dev.riffle.synopsis.CellBudget;
import dev.riffle.synopsis.Era;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Sketches;
import dev.riffle.synopsis.Synopsis;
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
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One era of a partition, but for its rows. The header names every other block, so a missing one is noticed.
 *
 * <pre>
 * header: era | misfits | families | for each: name, grid, pages | for each page: ids of keys, thresholds, cells
 *         row blocks | for each: id, bitmap of dropped rows | sketch id, if the shape has distinct columns | octaves
 * </pre>
 *
 * @param misfits the changes that were seen to contradict what the synopsis had
 * @param pages of each family, if it was read from blocks
 * @param dropped for each block of rows, the places of those that are no longer held
 */
public record StoredEra(
        long partition,
        Era era,
        List<Family> families,
        Sketches sketches,
        long misfits,
        Map<Long, BitSet> dropped,
        List<CellPages> pages) {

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
        return era.unrecorded().contains(column) ? Range.NULL : range(era.shape(), partition, column);
    }

    /** Reads the live blocks of one era, but for the rows and the {@linkplain CellPages#readStatistics statistics}. {@code contents} gives what {@link Payloads#content} does. */
    public static StoredEra read(
            Layout current, long partition, List<BlockInfo> live, Function<BlockInfo, byte[]> contents) {
        Map<Long, BlockInfo> unread = new HashMap<>();
        live.forEach(info -> unread.put(info.id(), info));
        LongFunction<BlockInfo> take = id -> {
            BlockInfo info = unread.remove(id);
            if (info == null) {
                throw ByteReader.damaged("block " + id + " is missing");
            }
            return info;
        };
        LongFunction<ByteReader> open = id -> new ByteReader(contents.apply(take.apply(id)));
        ByteReader in = open.apply(header(live).id());
        Era era = Era.read(header(live).era(), current, in);
        Layout layout = era.layout();
        long misfits = in.signed();
        int stored = in.count();
        if (stored > layout.specs().size()
                || layout.specs().stream().skip(stored).anyMatch(spec -> !spec.is(FamilySpec.Trait.OPTIONAL))) {
            throw ByteReader.damaged("its families are not those of its definition");
        }
        List<CellPages> pages = IntStream.range(0, layout.specs().size())
                .mapToObj(family -> family < stored
                        ? new CellPages(layout.specs().get(family), in, take, contents)
                        : new CellPages(layout.specs().get(family)))
                .toList();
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
        sketches.withOctaves(in);
        if (!unread.isEmpty()) {
            throw ByteReader.damaged(unread.size() + " of its blocks belong to another snapshot");
        }
        byte[] digest = header(live).bounds();
        if (digest.length > 0 && !Arrays.equals(digest, digestOfRows(live))) {
            throw ByteReader.damaged("the index of its blocks of rows does not match its checksum");
        }
        return new StoredEra(
                partition, era, pages.stream().map(CellPages::family).toList(), sketches, misfits, dropped, pages);
    }

    /** The header of each era of a partition, the oldest first. */
    static Collection<BlockInfo> headers(List<BlockInfo> blocks) {
        Map<Integer, BlockInfo> headers = new TreeMap<>();
        for (BlockInfo block : blocks) {
            if (block.content() == Content.HEADER) {
                headers.putIfAbsent(block.era(), block);
            }
        }
        int known = -1;
        for (BlockInfo block : blocks) {
            if (block.era() != known && !headers.containsKey(block.era())) {
                throw ByteReader.damaged("a partition has no header");
            }
            known = block.era();
        }
        return headers.values();
    }

    public static BlockInfo header(List<BlockInfo> live) {
        return live.stream()
                .filter(info -> info.content() == Content.HEADER)
                .findFirst()
                .orElseThrow(() -> ByteReader.damaged("a partition has no header"));
    }

    /** Writes an era. {@code rows} writes its rows once its cells are written, and gives the places that each block has dropped. */
    public static void write(BlockWriter writer, Era era, Synopsis synopsis, Supplier<Map<Long, BitSet>> rows) {
        List<Family> families = synopsis.families();
        Sketches sketches = synopsis.sketches();
        ByteWriter header = new ByteWriter();
        era.write(header);
        header.signed(synopsis.misfits());
        header.count(families.size());
        families.forEach(family -> CellPages.write(writer, header, family));
        Map<Long, BitSet> dropped = rows.get();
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
        sketches.writeOctaves(header);

        byte[] digest = digestOfRows(writer.live().values());
        writer.put(
                new BlockLabel(
                        Shelf.TOTALS,
                        Content.HEADER,
                        "",
                        synopsis.rowsSeen(),
                        synopsis.rows().size(),
                        CellBudget.count(families),
                        0,
                        digest),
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
}
