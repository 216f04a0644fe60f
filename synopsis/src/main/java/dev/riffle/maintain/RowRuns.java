package dev.riffle.maintain;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.Block;
import dev.riffle.block.BlockInfo;
import dev.riffle.cell.Family;
import dev.riffle.definition.Shape;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.Region;
import dev.riffle.format.RowBlock;
import dev.riffle.row.Columns;
import dev.riffle.row.RowTable;
import dev.riffle.synopsis.Placement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Keeps the held rows in blocks while rewriting few of them. The blocks that are written together are a run. New rows
 * make a new run, which absorbs older runs that are not much larger or that have lost many rows. It does so a few blocks at a time, so that no write is much larger than the others. A dropped or deleted row thus stays in its block for a while, and the header marks it.
 */
final class RowRuns {
    /** Old rows are written again while the write stays within this share of the era's bytes. */
    private static final double WRITE_SHARE = 0.15;

    /** The share of its rows that a run has lost when it is written again, as there is room. */
    private static final double DUE = 0.2;

    // From here on it gets room for so many rows for each that came or left, which keeps pace with those.
    private static final double OVERDUE = 0.3;
    private static final int PER_CHANGE = 4;

    /** There is always room for one block. */
    private static final int LEAST_ROOM = Clustering.BLOCK_ROWS;

    /** A block, with the place that each of its rows had among the held ones at the last write, or -1. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Written(BlockInfo info, int[] places) {
        IntStream held() {
            return Arrays.stream(places).filter(place -> place >= 0);
        }

        int left() {
            int left = 0;
            for (int place : places) {
                left += ~place >>> 31;
            }
            return left;
        }
    }

    private record Run(long number, List<Written> blocks) {}

    private final Shape shape;
    private final List<Run> runs = new ArrayList<>();
    private int rows;

    RowRuns(Shape shape) {
        this.shape = shape;
    }

    /** Starts from stored blocks, and returns those of their rows that the header has not marked. */
    RowTable restore(List<Block> blocks, Map<Long, BitSet> dropped) {
        RowTable table = new RowTable(shape.schema());
        Map<Long, Run> byNumber = new TreeMap<>();
        for (Block block : blocks) {
            RowBlock read = RowBlock.read(shape.schema(), block.info(), block.payload());
            BitSet marks = requireNonNull(dropped.get(block.info().id()));
            int[] places = new int[read.rows().size()];
            Arrays.setAll(places, place -> marks.get(place) ? -1 : rows++);
            table.add(read.rows().without(marks));
            byNumber.computeIfAbsent(read.run(), number -> new Run(number, new ArrayList<>()))
                    .blocks
                    .add(new Written(block.info(), places));
        }
        runs.addAll(byNumber.values());
        return table;
    }

    /**
     * Returns the id of each block that now holds these rows, with the places of its other rows.
     *
     * @param writer has the era's cells already
     * @param before the places that the first rows had at the last write
     */
    Map<Long, BitSet> write(BlockWriter writer, Columns held, int[] before, List<Family> families) {
        int written = follow(before);
        IntStream.Builder next = IntStream.builder();
        IntStream.range(written, held.size()).forEach(next);
        long size = (long) held.size() - written;
        long room = Math.max(LEAST_ROOM, spareRows(writer) - size);
        long overdueRoom = Math.max(room, PER_CHANGE * Math.max(size, rows - written));
        long number = runs.isEmpty() ? 0 : runs.get(runs.size() - 1).number + 1;
        for (int run = runs.size() - 1; run >= 0; run--) {
            List<Written> blocks = runs.get(run).blocks;
            long left = blocks.stream().mapToLong(Written::left).sum();
            long all = blocks.stream().mapToLong(block -> block.places.length).sum();
            if (left < (1 - DUE) * (double) all || left <= Math.min(2 * size, room)) {
                long taken =
                        absorb(blocks, left < (1 - OVERDUE) * (double) all ? overdueRoom : Math.max(0, room), next);
                size += taken;
                room -= taken;
                overdueRoom -= taken;
            }
        }
        runs.removeIf(run -> run.blocks.isEmpty());
        runs.forEach(run -> run.blocks.forEach(block -> writer.keep(block.info)));
        if (size > 0) {
            runs.add(new Run(number, cluster(new Clustering(shape, writer, number), held, next.build(), families)));
        }
        rows = held.size();
        Map<Long, BitSet> dropped = new LinkedHashMap<>();
        runs.forEach(run -> run.blocks.forEach(block -> dropped.put(block.info.id(), dropped(block))));
        return dropped;
    }

    /** How many rows the write has room for beside its cells. */
    private long spareRows(BlockWriter writer) {
        long rowBytes = 0;
        long storedRows = 0;
        for (Run run : runs) {
            for (Written block : run.blocks) {
                rowBytes += block.info.bytes();
                storedRows += block.places.length;
            }
        }
        long cellBytes =
                writer.live().values().stream().mapToLong(BlockInfo::bytes).sum();
        double spareBytes = WRITE_SHARE * (double) (rowBytes + cellBytes) - (double) writer.addedBytes();
        return (long) (spareBytes * (double) storedRows / (double) Math.max(1, rowBytes));
    }

    /** Takes blocks out of a run while their held rows have room, and returns the number of those. Neighbours go together. */
    private static long absorb(List<Written> blocks, long room, IntStream.Builder next) {
        blocks.sort(Comparator.comparing((Written block) -> Region.of(block.info))
                .thenComparingLong(block -> block.info.id()));
        long taken = 0;
        for (Iterator<Written> each = blocks.iterator(); each.hasNext(); ) {
            Written block = each.next();
            if (taken + block.left() <= room) {
                block.held().forEach(next);
                taken += block.left();
                each.remove();
            }
        }
        return taken;
    }

    /** Gives the written rows their places of now, and returns how many of them are left. */
    private int follow(int[] before) {
        if (runs.isEmpty()) {
            return 0;
        }
        int[] now = new int[rows];
        Arrays.fill(now, -1);
        for (int place = 0; place < before.length; place++) {
            now[before[place]] = place;
        }
        runs.forEach(run -> run.blocks.forEach(block -> renumber(block.places, now)));
        return before.length;
    }

    private static List<Written> cluster(Clustering clustering, Columns held, IntStream chosen, List<Family> families) {
        // In the order in which they came, since rows of one time share their cells.
        BitSet marks = new BitSet(held.size());
        chosen.forEach(marks::set);
        int[] places = marks.stream().toArray();
        List<Written> blocks =
                clustering.write(new Placement(families, places.length == held.size() ? held : held.pick(places)));
        blocks.forEach(block -> renumber(block.places, places));
        return blocks;
    }

    private static void renumber(int[] places, int[] numbers) {
        for (int i = 0; i < places.length; i++) {
            places[i] = places[i] < 0 ? -1 : numbers[places[i]];
        }
    }

    private static BitSet dropped(Written block) {
        BitSet dropped = new BitSet();
        for (int i = 0; i < block.places.length; i++) {
            if (block.places[i] < 0) {
                dropped.set(i);
            }
        }
        return dropped;
    }
}
