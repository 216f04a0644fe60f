package dev.riffle.synopsis;

import dev.riffle.block.Block;
import dev.riffle.block.BlockInfo;
import dev.riffle.definition.Shape;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.RowBlock;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Keeps the held rows in blocks while rewriting few of them. The blocks that are written together are a run. New rows
 * make a new run, which absorbs older runs that are not much larger or that have lost many rows. A dropped row thus
 * stays in its block for a while, and readers leave it out by its draw.
 */
final class RowRuns {
    private static final double MAX_DROPPED = 0.25;

    private record Run(long number, List<BlockInfo> blocks, List<Row> rows) {}

    private final Shape shape;
    private final List<Run> runs;

    RowRuns(Shape shape, List<Block> blocks) {
        this.shape = shape;
        Map<Long, Run> byNumber = new TreeMap<>();
        for (Block block : blocks) {
            RowBlock read = RowBlock.read(shape.schema(), block.info(), block.payload());
            Run run = byNumber.computeIfAbsent(
                    read.run(), number -> new Run(number, new ArrayList<>(), new ArrayList<>()));
            run.blocks.add(block.info());
            run.rows.addAll(read.rows());
        }
        this.runs = new ArrayList<>(byNumber.values());
    }

    /** Every row in the blocks, dropped or not. */
    List<Row> rows() {
        return runs.stream().flatMap(run -> run.rows.stream()).toList();
    }

    /** Returns the ids of the blocks that now hold these rows. */
    List<Long> write(BlockWriter writer, List<Row> held, Inclusion inclusion) {
        // By identity, since a stream may hold equal rows.
        Set<Row> unwritten = Collections.newSetFromMap(new IdentityHashMap<>(held.size()));
        unwritten.addAll(held);
        List<List<Row>> stillHeld = runs.stream()
                .map(run -> run.rows.stream().filter(unwritten::remove).toList())
                .toList();
        List<Row> next = held.stream().filter(unwritten::contains).collect(Collectors.toCollection(ArrayList::new));
        long number = runs.isEmpty() ? 0 : runs.get(runs.size() - 1).number + 1;
        for (int run = runs.size() - 1; run >= 0; run--) {
            int left = stillHeld.get(run).size();
            if (left < (1 - MAX_DROPPED) * runs.get(run).rows.size() || left <= 2 * next.size()) {
                next.addAll(stillHeld.get(run));
                runs.remove(run);
            }
        }
        runs.forEach(run -> run.blocks.forEach(writer::keep));
        if (!next.isEmpty()) {
            runs.add(new Run(number, new Clustering(shape, writer, number).write(next, inclusion), next));
        }
        return runs.stream()
                .flatMap(run -> run.blocks.stream())
                .map(BlockInfo::id)
                .toList();
    }
}
