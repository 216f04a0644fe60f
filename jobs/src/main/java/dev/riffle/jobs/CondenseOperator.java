package dev.riffle.jobs;

import dev.riffle.definition.Shape;
import dev.riffle.row.Row;
import dev.riffle.synopsis.Condenser;
import dev.riffle.synopsis.Delta;
import java.time.Clock;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Folds rows into deltas on the heap. It is empty at every barrier, and so checkpoints nothing. */
@SuppressWarnings("NullAway.Init") // Flink calls open() first.
final class CondenseOperator extends AbstractStreamOperator<Condensed>
        implements OneInputStreamOperator<Arrival, Condensed> {
    private static final long serialVersionUID = 1;

    private final Shape shape;
    private final boolean changes;

    private transient Condenser condenser;
    private transient ProgressTracker tracker;
    private transient Counter accepted;
    private transient Counter rejected;

    CondenseOperator(Shape shape, boolean changes) {
        this.changes = changes;
        this.shape = shape;
    }

    @Override
    public void open() {
        condenser = changes ? Condenser.ofChanges(shape) : Condenser.ofRows(shape, Clock.systemUTC());
        tracker = new ProgressTracker();
        accepted = getMetricGroup().counter(IngestJob.ACCEPTED_METRIC);
        rejected = getMetricGroup().counter(IngestJob.REJECTED_METRIC);
    }

    @Override
    public void processElement(StreamRecord<Arrival> element) {
        Arrival arrival = element.getValue();
        tracker.add(arrival);
        Row removed = arrival.removed();
        if (removed != null) {
            condenser.remove(removed);
        }
        Row row = arrival.row();
        if (row != null) {
            condenser.add(row);
        }
        if (arrival.rejection() != null) {
            rejected.inc();
        } else if (row != null || removed != null) {
            accepted.inc();
        }
        if (condenser.isFull()) {
            flush();
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        flush();
    }

    @Override
    public void processWatermark(Watermark watermark) throws Exception {
        // The final watermark comes before finish(), and fires the end-of-input timers downstream.
        if (watermark.equals(Watermark.MAX_WATERMARK)) {
            flush();
        }
        super.processWatermark(watermark);
    }

    @Override
    public void finish() {
        flush();
    }

    private void flush() {
        tracker.drain().ifPresent(progress -> {
            for (Delta delta : condenser.flush()) {
                output.collect(new StreamRecord<>(new Condensed.Rows(delta)));
            }
            output.collect(new StreamRecord<>(new Condensed.Read(progress)));
        });
    }
}
