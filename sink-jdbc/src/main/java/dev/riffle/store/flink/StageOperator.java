package dev.riffle.store.flink;

import dev.riffle.block.Block;
import dev.riffle.definition.Shape;
import dev.riffle.store.BlockKey;
import dev.riffle.store.Edit;
import dev.riffle.store.StoreWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/** Writes new blocks to the store, invisibly, and reports them before the barrier. It checkpoints nothing. */
@SuppressWarnings("NullAway.Init") // Flink calls open() first.
final class StageOperator extends AbstractStreamOperator<Staged> implements OneInputStreamOperator<Update, Staged> {
    private static final long serialVersionUID = 1;
    private static final long MAX_BUFFERED_BYTES = 8 << 20;

    private final String url;
    private final Shape shape;

    private transient StoreWriter writer;
    private transient Map<Edit.Add, Block> blocks;
    private transient List<Edit> edits;
    private transient List<Progress> progress;
    private transient long bufferedBytes;
    private transient boolean reported;
    private transient @Nullable Set<BlockKey> keepable;

    StageOperator(String url, Shape shape) {
        this.url = url;
        this.shape = shape;
    }

    @Override
    public void open() {
        writer = StoreWriter.open(url, shape);
        blocks = new LinkedHashMap<>();
        edits = new ArrayList<>();
        progress = new ArrayList<>();
    }

    @Override
    public void processElement(StreamRecord<Update> element) {
        Update update = element.getValue();
        if (update instanceof Update.Held held) {
            hold(held.partition(), held.block());
        } else if (update instanceof Update.Added added) {
            add(added.partition(), added.block());
        } else if (update instanceof Update.Removed removed) {
            edits.add(new Edit.Remove(new BlockKey(removed.partition(), removed.id())));
        } else {
            progress.add((Progress) update);
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        flush();
        keepable = null;
    }

    @Override
    public void finish() {
        flush();
    }

    @Override
    public void close() throws Exception {
        if (writer != null) {
            writer.close();
        }
        super.close();
    }

    private void hold(long partition, Block block) {
        if (keepable == null) {
            keepable = writer.keepable();
        }
        BlockKey key = new BlockKey(partition, block.info().id());
        if (keepable.contains(key)) {
            edits.add(new Edit.Keep(key));
        } else {
            add(partition, block);
        }
    }

    private void add(long partition, Block block) {
        Edit.Add add = writer.reserve(partition, block);
        blocks.put(add, block);
        edits.add(add);
        bufferedBytes += block.payload().length;
        if (bufferedBytes >= MAX_BUFFERED_BYTES) {
            flush();
        }
    }

    private void flush() {
        // The first report is sent even if empty: publish must know that no task's blocks are missing from its list.
        if (reported && edits.isEmpty() && progress.isEmpty()) {
            return;
        }
        writer.stage(blocks);
        int stagers = getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
        output.collect(
                new StreamRecord<>(new Staged(writer.stager(), stagers, List.copyOf(edits), List.copyOf(progress))));
        blocks.clear();
        edits.clear();
        progress.clear();
        bufferedBytes = 0;
        reported = true;
    }
}
