package dev.riffle.jobs;

import static java.util.Objects.requireNonNull;

import dev.riffle.InvalidInputException;
import dev.riffle.block.Block;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Changes;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import dev.riffle.store.FencedException;
import dev.riffle.store.Head;
import dev.riffle.store.Origin;
import dev.riffle.store.StoreReader;
import dev.riffle.store.StoredSnapshot;
import dev.riffle.store.flink.Update;
import dev.riffle.synopsis.MaintainedPartition;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Merges deltas into partitions on the heap. Just before each barrier it writes the blocks that changed to keyed state
 * and hands them to stage, so that a checkpoint and its snapshot hold the same blocks.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState() first.
final class MaintainOperator extends AbstractStreamOperator<Update>
        implements OneInputStreamOperator<Condensed, Update> {
    private static final long serialVersionUID = 1;
    private static final String SHAPE = "shape";
    /** How many partitions stay on the heap besides those that changed since the last barrier. */
    private static final int IDLE_PARTITIONS = 2;

    private static final int BLOCKS_PER_FETCH = 256;

    private final String url;
    private final Shape shape;
    private final Origin origin;

    private transient Shelves shelves;
    /** The least recently used first. */
    private transient Map<Long, MaintainedPartition> cache;

    private transient Set<Long> changed;
    private transient Map<Long, BlockInfo> headers;
    private transient boolean listed;

    MaintainOperator(String url, Shape shape, Origin origin) {
        this.url = url;
        this.shape = shape;
        this.origin = origin;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        shelves = new Shelves(context.getKeyedStateStore());
        cache = new LinkedHashMap<>(16, 0.75f, true);
        changed = new TreeSet<>();
        headers = new ConcurrentHashMap<>();
        // Every task gets a copy at any parallelism, so this also tells a restored task that holds no partition.
        BroadcastState<String, String> settings = context.getOperatorStateStore()
                .getBroadcastState(
                        new MapStateDescriptor<>("settings", StringSerializer.INSTANCE, StringSerializer.INSTANCE));
        try {
            if (settings.contains(SHAPE)) {
                Origin.requireSameShape("the restored state", settings.get(SHAPE), shape);
            } else if (origin.continued().isPresent()) {
                loadFromStore(origin.continued().get());
            }
        } catch (InvalidInputException | FencedException e) {
            throw new SuppressRestartsException(e);
        }
        settings.put(SHAPE, ShapeText.write(shape));
    }

    @Override
    public void open() {
        getMetricGroup().gauge("rowsHeld", () -> total(BlockInfo::rowsStored));
        getMetricGroup().gauge("cellsHeld", () -> total(BlockInfo::cells));
    }

    @Override
    public void processElement(StreamRecord<Condensed> element) throws Exception {
        if (element.getValue() instanceof Condensed.Rows rows) {
            MaintainedPartition partition = cache.get(rows.partition());
            if (partition == null) {
                partition = MaintainedPartition.restore(shape, shelves.blocks());
                cache.put(rows.partition(), partition);
            }
            partition.merge(rows.delta());
            changed.add(rows.partition());
        } else {
            emit(((Condensed.Read) element.getValue()).progress());
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
        flush();
    }

    @Override
    public void finish() throws Exception {
        flush();
    }

    private void flush() throws Exception {
        if (!listed) {
            listState();
            listed = true;
        }
        for (long partition : changed) {
            setCurrentKey(partition);
            Changes changes = requireNonNull(cache.get(partition)).changes();
            for (BlockInfo block : changes.removed()) {
                shelves.remove(block);
                emit(new Update.Removed(partition, block.id()));
            }
            for (Block block : changes.added()) {
                shelves.put(block);
                noteHeader(partition, block.info());
                emit(new Update.Added(partition, block));
            }
        }
        Iterator<Long> oldest = cache.keySet().iterator();
        while (cache.size() > changed.size() + IDLE_PARTITIONS) {
            oldest.next();
            oldest.remove();
        }
        changed.clear();
    }

    private void listState() throws Exception {
        List<Long> partitions;
        // Each partition has its header on this shelf.
        try (Stream<Long> keys =
                this.<Long>getKeyedStateBackend().getKeys(Shelf.TOTALS.label(), VoidNamespace.INSTANCE)) {
            partitions = keys.distinct().toList();
        }
        for (long partition : partitions) {
            setCurrentKey(partition);
            for (Block block : shelves.blocks()) {
                noteHeader(partition, block.info());
                emit(new Update.Held(partition, block));
            }
        }
    }

    private void loadFromStore(Head head) throws Exception {
        var task = getRuntimeContext().getTaskInfo();
        int groups = task.getMaxNumberOfParallelSubtasks();
        KeyGroupRange mine = KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                groups, task.getNumberOfParallelSubtasks(), task.getIndexOfThisSubtask());
        try (StoreReader reader = StoreReader.open(url)) {
            StoredSnapshot snapshot = reader.latest(head.name())
                    .orElseThrow(() -> new InvalidInputException(
                            "The synopsis '" + head.name() + "' left the store while the job was starting"));
            if (!snapshot.head().commit().equals(head.commit())) {
                throw new FencedException(snapshot.head());
            }
            for (long partition : snapshot.partitions().keySet()) {
                if (mine.contains(KeyGroupRangeAssignment.assignToKeyGroup(partition, groups))) {
                    loadPartition(snapshot, partition);
                }
            }
        }
    }

    private void loadPartition(Snapshot snapshot, long partition) throws Exception {
        setCurrentKey(partition);
        List<BlockInfo> blocks = requireNonNull(snapshot.partitions().get(partition));
        for (int from = 0; from < blocks.size(); from += BLOCKS_PER_FETCH) {
            List<BlockInfo> some = blocks.subList(from, Math.min(blocks.size(), from + BLOCKS_PER_FETCH));
            List<byte[]> payloads = snapshot.fetch(partition, some);
            for (int i = 0; i < some.size(); i++) {
                shelves.put(new Block(some.get(i), payloads.get(i)));
            }
        }
    }

    private void noteHeader(long partition, BlockInfo block) {
        if (block.content() == Content.HEADER) {
            headers.put(partition, block);
        }
    }

    private long total(ToLongFunction<BlockInfo> figure) {
        return headers.values().stream().mapToLong(figure).sum();
    }

    private void emit(Update update) {
        output.collect(new StreamRecord<>(update));
    }
}
