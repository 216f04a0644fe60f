package dev.riffle.synopsis;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.Block;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Changes;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Shape;
import dev.riffle.row.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A whole synopsis in one process: the same condensers, deltas and blocks as the job's, with a map in place of the
 * store. Experiments that need thousands of seeds use it. Not thread-safe.
 */
public final class MemorySynopsis {
    private record Published(Shape shape, long number, Map<Long, Block> blocks) implements Snapshot {
        @Override
        public Map<Long, List<BlockInfo>> partitions() {
            return blocks.isEmpty()
                    ? Map.of()
                    : Map.of(0L, blocks.values().stream().map(Block::info).toList());
        }

        @Override
        public List<byte[]> fetch(long partition, List<BlockInfo> wanted) {
            return wanted.stream()
                    .map(info -> requireNonNull(blocks.get(info.id())).payload())
                    .toList();
        }
    }

    private final Shape shape;
    private final List<Condenser> tasks;
    private final MaintainedPartition partition;
    private final Map<Long, Block> blocks = new LinkedHashMap<>();
    private long snapshots;

    public MemorySynopsis(Shape shape, int tasks) {
        this.shape = shape;
        this.tasks = Stream.generate(() -> new Condenser(shape)).limit(tasks).toList();
        this.partition = MaintainedPartition.restore(shape, List.of());
    }

    /** The last snapshot of these rows, dealt in turn to two tasks, with a snapshot after every so many. */
    public static Snapshot of(Shape shape, Iterable<Row> rows, long publishEvery) {
        MemorySynopsis synopsis = new MemorySynopsis(shape, 2);
        long added = 0;
        for (Row row : rows) {
            synopsis.add((int) (added++ % 2), row);
            if (added % publishEvery == 0) {
                synopsis.publish();
            }
        }
        return synopsis.publish();
    }

    public void add(int task, Row row) {
        tasks.get(task).add(row);
        if (tasks.get(task).isFull()) {
            flush(tasks.get(task));
        }
    }

    public Snapshot publish() {
        tasks.forEach(this::flush);
        Changes changes = partition.changes();
        changes.removed().forEach(info -> blocks.remove(info.id()));
        changes.added().forEach(block -> blocks.put(block.info().id(), block));
        return new Published(shape, ++snapshots, new LinkedHashMap<>(blocks));
    }

    private void flush(Condenser task) {
        task.flush().forEach(delta -> partition.merge(delta.bytes()));
    }
}
