package dev.riffle.synopsis;

import dev.riffle.block.Block;
import dev.riffle.cell.Family;
import dev.riffle.definition.Shape;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.RowBlock;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps the held rows in blocks while rewriting few of them. The blocks that are written together are a run. New rows
 * make a new run, which absorbs older runs that are not much larger or that have lost many rows. A dropped or deleted
 * row thus stays in its block for a while, and the header marks it.
 */
final class RowRuns {
    private static final double MAX_DROPPED = 0.25;

    private record Run(long number, List<Clustering.Written> blocks) {
        Stream<Row> rows() {
            return blocks.stream().flatMap(block -> block.rows().stream());
        }
    }

    private final Shape shape;
    private final List<Run> runs;

    RowRuns(Shape shape, List<Block> blocks) {
        this.shape = shape;
        Map<Long, Run> byNumber = new TreeMap<>();
        for (Block block : blocks) {
            RowBlock read = RowBlock.read(shape.schema(), block.info(), block.payload());
            byNumber.computeIfAbsent(read.run(), number -> new Run(number, new ArrayList<>()))
                    .blocks
                    .add(new Clustering.Written(block.info(), read.rows().rows()));
        }
        this.runs = new ArrayList<>(byNumber.values());
    }

    /** The rows of the blocks that the header has not marked. */
    List<Row> rows(StoredPartition stored) {
        return runs.stream()
                .flatMap(run -> run.blocks.stream())
                .flatMap(block -> stored.held(block.info(), block.rows()).stream())
                .toList();
    }

    /** Returns the id of each block that now holds these rows, with the places of its other rows. */
    Map<Long, BitSet> write(BlockWriter writer, List<Row> held, List<Family> families) {
        // By identity, since a stream may hold equal rows.
        Set<Row> unwritten = Collections.newSetFromMap(new IdentityHashMap<>(held.size()));
        unwritten.addAll(held);
        Map<Long, BitSet> dropped = new LinkedHashMap<>();
        List<List<Row>> stillHeld = new ArrayList<>();
        for (Run run : runs) {
            List<Row> rows = new ArrayList<>();
            run.blocks.forEach(block -> dropped.put(block.info().id(), sort(block.rows(), unwritten, rows)));
            stillHeld.add(rows);
        }
        List<Row> next = held.stream().filter(unwritten::contains).collect(Collectors.toCollection(ArrayList::new));
        long number = runs.isEmpty() ? 0 : runs.get(runs.size() - 1).number + 1;
        for (int run = runs.size() - 1; run >= 0; run--) {
            int left = stillHeld.get(run).size();
            if (left < (1 - MAX_DROPPED) * (double) runs.get(run).rows().count() || left <= 2 * next.size()) {
                next.addAll(stillHeld.get(run));
                runs.remove(run)
                        .blocks
                        .forEach(block -> dropped.remove(block.info().id()));
            }
        }
        runs.forEach(run -> run.blocks.forEach(block -> writer.keep(block.info())));
        if (!next.isEmpty()) {
            Run run = new Run(number, new Clustering(shape, writer, number).write(new Placement(families, next)));
            runs.add(run);
            run.blocks.forEach(block -> dropped.put(block.info().id(), new BitSet()));
        }
        return dropped;
    }

    /** Moves a block's rows that are still held from the set to the list, and returns the places of the others. */
    private static BitSet sort(List<Row> rows, Set<Row> unwritten, List<Row> stillHeld) {
        BitSet dropped = new BitSet();
        for (int place = 0; place < rows.size(); place++) {
            if (unwritten.remove(rows.get(place))) {
                stillHeld.add(rows.get(place));
            } else {
                dropped.set(place);
            }
        }
        return dropped;
    }
}
