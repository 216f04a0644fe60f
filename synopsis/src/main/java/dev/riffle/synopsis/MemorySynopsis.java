package dev.riffle.synopsis;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.Block;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Changes;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Partitioning;
import dev.riffle.definition.Shape;
import dev.riffle.row.Row;
import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A whole synopsis in one process: the same condensers, deltas and blocks as the job's, with a map in place of the
 * store. Experiments that need thousands of seeds use it. Not thread-safe.
 */
public final class MemorySynopsis {
    private record Published(Shape shape, long number, Map<Long, Map<Long, Block>> blocks) implements Snapshot {
        @Override
        public Map<Long, List<BlockInfo>> partitions() {
            Map<Long, List<BlockInfo>> partitions = new TreeMap<>();
            blocks.forEach((partition, byId) -> partitions.put(
                    partition, byId.values().stream().map(Block::info).toList()));
            return partitions;
        }

        @Override
        public List<byte[]> fetch(long partition, List<BlockInfo> wanted) {
            Map<Long, Block> byId = requireNonNull(blocks.get(partition));
            return wanted.stream()
                    .map(info -> requireNonNull(byId.get(info.id())).payload())
                    .toList();
        }
    }

    private final Layout layout;
    private final List<Condenser> tasks;
    private final Map<Long, MaintainedPartition> partitions = new TreeMap<>();
    private final Map<Long, Map<Long, Block>> blocks = new TreeMap<>();
    private final Retention retention = new Retention();
    private long snapshots;

    public MemorySynopsis(Shape shape, int tasks) {
        this(shape, tasks, () -> Condenser.ofRows(shape, Clock.systemUTC()));
    }

    private MemorySynopsis(Shape shape, int tasks, Supplier<Condenser> condensers) {
        this.layout = new Layout(shape);
        this.tasks = Stream.generate(condensers).limit(tasks).toList();
    }

    /** One that can also {@link #remove} rows. */
    public static MemorySynopsis ofChanges(Shape shape, int tasks) {
        return new MemorySynopsis(shape, tasks, () -> Condenser.ofChanges(shape));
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

    /** Starts a partition from blocks, before any row is added. */
    public void load(long partition, List<Block> stored) {
        if (partition == Retention.PARTITION) {
            retention.merge(Retention.of(stored));
        } else {
            partitions.put(partition, MaintainedPartition.restore(layout, partition, stored));
            apply(partition, new Changes(stored, List.of()));
        }
    }

    public void add(int task, Row row) {
        tasks.get(task).add(row);
        flushIfFull(tasks.get(task));
    }

    public void remove(int task, Row row) {
        tasks.get(task).remove(row);
        flushIfFull(tasks.get(task));
    }

    public Snapshot publish() {
        tasks.forEach(this::flush);
        Partitioning partitioning = layout.shape().partitioning();
        if (partitioning != null) {
            List<Long> expired = retention.expire(partitioning, Instant.now());
            expired.forEach(partitions::remove);
            expired.forEach(blocks::remove);
            Block block = retention.toBlock();
            blocks.put(Retention.PARTITION, Map.of(block.info().id(), block));
        }
        partitions.forEach((id, partition) -> apply(id, partition.changes()));
        return new Published(layout.shape(), ++snapshots, new TreeMap<>(blocks));
    }

    private void apply(long partition, Changes changes) {
        Map<Long, Block> byId = new LinkedHashMap<>(blocks.getOrDefault(partition, Map.of()));
        changes.removed().forEach(info -> byId.remove(info.id()));
        changes.added().forEach(block -> byId.put(block.info().id(), block));
        blocks.put(partition, byId);
    }

    private void flushIfFull(Condenser task) {
        if (task.isFull()) {
            flush(task);
        }
    }

    private void flush(Condenser task) {
        for (Delta delta : task.flush()) {
            retention.count(delta.partition(), delta.rows());
            partitions
                    .computeIfAbsent(delta.partition(), id -> MaintainedPartition.restore(layout, id, List.of()))
                    .merge(delta.bytes());
        }
    }
}
