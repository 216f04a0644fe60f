package dev.riffle.query;

import static java.util.Objects.requireNonNull;

import dev.riffle.QueryInterruptedException;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.Content;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.Cell;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Expression;
import dev.riffle.format.Payloads;
import dev.riffle.format.RowBlock;
import dev.riffle.row.Row;
import dev.riffle.synopsis.Inclusion;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Retention;
import dev.riffle.synopsis.StoredPartition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One era of one partition of a snapshot, read through the cache. */
final class PartitionView {
    // Rough sizes on the heap, for the cache's limit.
    private static final int CELL_BYTES = 300;
    private static final int MEASURE_BYTES = 80;
    private static final int ROW_BYTES = 100;
    private static final int LAYOUT_BYTES = 10_000;
    private static final int COLUMN_BYTES = 12;

    /** The held rows of a block at one snapshot. */
    static final class HeldRows {
        final List<Row> rows = new ArrayList<>();
        final double[] probabilities;
        final BitSet outliers = new BitSet();
        /** For each family and row, the place of the row's cell among the family's, or -1 if it is dropped. */
        final int[][] cells;

        private HeldRows(int families, int most) {
            probabilities = new double[most];
            cells = new int[families][most];
        }
    }

    private record Cells(StoredPartition stored, List<List<Cell>> byPlace, IdentityHashMap<Cell, Integer> places) {}

    private record PayloadKey(long block) {}

    private record CellsKey(Shape shape, long partition, long header) {}

    private record RowsKey(Shape shape, long header, long block) {}

    private final BlockCache cache;
    private final Snapshot snapshot;
    private final long partition;
    private final List<BlockInfo> blocks;
    private final long header;
    private final Cells cells;

    PartitionView(BlockCache cache, Snapshot snapshot, long partition, List<BlockInfo> blocks) {
        this.cache = cache;
        this.snapshot = snapshot;
        this.partition = partition;
        this.blocks = blocks;
        this.header = StoredPartition.header(blocks).id();
        Cells cached = cache.find(new CellsKey(snapshot.shape(), partition, header), Cells.class);
        this.cells = cached != null ? cached : readCells();
    }

    /** The views of the partitions in which a row may satisfy the condition. Nothing of the others is fetched. */
    static List<PartitionView> of(BlockCache cache, Snapshot snapshot, @Nullable Expression where) {
        List<PartitionView> views = new ArrayList<>();
        new TreeMap<>(snapshot.partitions()).forEach((partition, blocks) -> {
            if (partition != Retention.PARTITION
                    && (where == null
                            || !where.range(column -> StoredPartition.range(snapshot.shape(), partition, column))
                                    .neverTrue())) {
                StoredPartition.eras(blocks)
                        .forEach(era -> views.add(new PartitionView(cache, snapshot, partition, era)));
            }
        });
        return views;
    }

    BlockInfo header() {
        return StoredPartition.header(blocks);
    }

    StoredPartition stored() {
        return cells.stored;
    }

    Cell cell(int family, int place) {
        return cells.byPlace.get(family).get(place);
    }

    List<BlockInfo> rowBlocks() {
        return blocks.stream().filter(block -> block.content() == Content.ROWS).toList();
    }

    /** Fetches in one call those of the blocks that are not cached. */
    List<HeldRows> rows(List<BlockInfo> wanted) {
        Shape shape = snapshot.shape();
        Map<Long, HeldRows> found = new HashMap<>();
        for (BlockInfo block : wanted) {
            found.computeIfAbsent(block.id(), id -> cache.find(new RowsKey(shape, header, id), HeldRows.class));
        }
        List<BlockInfo> missing =
                wanted.stream().filter(block -> !found.containsKey(block.id())).toList();
        Map<Long, byte[]> payloads = payloads(missing);
        for (BlockInfo block : missing) {
            QueryInterruptedException.check();
            HeldRows held = decode(block, payloads);
            long rowBytes =
                    ROW_BYTES + (long) COLUMN_BYTES * shape.schema().size() + (long) Integer.BYTES * held.cells.length;
            cache.put(new RowsKey(shape, header, block.id()), held, rowBytes * held.rows.size() + 4L * block.bytes());
            found.put(block.id(), held);
        }
        return wanted.stream()
                .map(block -> requireNonNull(found.get(block.id())))
                .toList();
    }

    /** Fetches every block of rows now, to be decoded later without the store. */
    List<Supplier<HeldRows>> fetchAll() {
        Map<Long, byte[]> payloads = payloads(rowBlocks());
        return rowBlocks().stream()
                .<Supplier<HeldRows>>map(block -> () -> decode(block, payloads))
                .toList();
    }

    private HeldRows decode(BlockInfo block, Map<Long, byte[]> payloads) {
        RowBlock read = RowBlock.read(snapshot.shape().schema(), block, requireNonNull(payloads.get(block.id())));
        return place(stored().held(block, read.rows()));
    }

    private HeldRows place(List<Row> rows) {
        Inclusion inclusion = new Inclusion(stored().families());
        HeldRows held = new HeldRows(stored().families().size(), rows.size());
        for (Row row : rows) {
            if (!inclusion.holds(row)) {
                throw ByteReader.damaged("a row is stored above its threshold");
            }
            int place = held.rows.size();
            held.rows.add(row);
            held.probabilities[place] = inclusion.probability();
            held.outliers.set(place, inclusion.isOutlier());
            for (int family = 0; family < held.cells.length; family++) {
                held.cells[family][place] = cells.places.getOrDefault(inclusion.cell(family), -1);
            }
        }
        return held;
    }

    private Cells readCells() {
        QueryInterruptedException.check();
        Map<Long, byte[]> payloads = payloads(
                blocks.stream().filter(block -> block.content() != Content.ROWS).toList());
        Shape shape = snapshot.shape();
        StoredPartition stored = StoredPartition.read(
                cache.get(shape, Layout.class, LAYOUT_BYTES, () -> new Layout(shape)),
                partition,
                blocks,
                block -> requireNonNull(payloads.get(block.id())));
        List<List<Cell>> byPlace = stored.families().stream()
                .map(family -> List.copyOf(family.cells()))
                .toList();
        IdentityHashMap<Cell, Integer> places = new IdentityHashMap<>();
        byPlace.forEach(
                family -> IntStream.range(0, family.size()).forEach(place -> places.put(family.get(place), place)));
        Cells read = new Cells(stored, byPlace, places);
        cache.put(
                new CellsKey(shape, partition, header),
                read,
                places.size()
                        * (CELL_BYTES + (long) MEASURE_BYTES * shape.measures().size()));
        return read;
    }

    // Payloads outlive a snapshot, so the next one fetches only what is new.
    private Map<Long, byte[]> payloads(List<BlockInfo> wanted) {
        Map<Long, byte[]> payloads = new HashMap<>();
        wanted.forEach(block ->
                payloads.computeIfAbsent(block.id(), id -> cache.find(new PayloadKey(id), byte[].class)));
        List<BlockInfo> missing = wanted.stream()
                .filter(block -> !payloads.containsKey(block.id()))
                .toList();
        List<byte[]> fetched = missing.isEmpty() ? List.of() : snapshot.fetch(partition, missing);
        for (int i = 0; i < missing.size(); i++) {
            // Checked first, so that a repaired store is not hidden behind a damaged copy.
            Payloads.open(missing.get(i), fetched.get(i));
            payloads.put(missing.get(i).id(), fetched.get(i));
            cache.put(new PayloadKey(missing.get(i).id()), fetched.get(i), fetched.get(i).length);
        }
        return payloads;
    }
}
