package dev.riffle.jobs.ledger;

import java.util.function.Function;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;

/** The names and encodings of the ledger's state, and the keyed state of the current shard. */
public record LedgerState(MapState<String, byte[]> entries, ValueState<byte[]> note) {
    public static final String UID = "ledger";

    /** The one key in {@link #head}. */
    public static final String HEAD = "head";

    public static LedgerState of(
            Function<MapStateDescriptor<String, byte[]>, MapState<String, byte[]>> maps,
            Function<ValueStateDescriptor<byte[]>, ValueState<byte[]>> values) {
        return new LedgerState(
                maps.apply(new MapStateDescriptor<>(
                        "entries", StringSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE)),
                values.apply(new ValueStateDescriptor<>("note", BytePrimitiveArraySerializer.INSTANCE)));
    }

    /** Broadcast state, which holds the bytes of the {@link LedgerHead}. */
    public static MapStateDescriptor<String, byte[]> head() {
        return new MapStateDescriptor<>("ledger", StringSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE);
    }
}
