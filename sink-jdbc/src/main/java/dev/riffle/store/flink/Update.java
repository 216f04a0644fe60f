package dev.riffle.store.flink;

import dev.riffle.block.Block;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * What the sink takes. Its producer is chained to stage, sends all that belongs to a checkpoint before that
 * checkpoint's barrier, and after each start lists every block in its state as {@link Held} before it changes any.
 */
public sealed interface Update permits Update.Held, Update.Added, Update.Removed, Progress {
    TypeInformation<Update> TYPE = WireType.chained(Update.class);

    /** A block that the state had at the start, and that the store may or may not have. */
    record Held(long partition, Block block) implements Update {}

    /** A new block. */
    record Added(long partition, Block block) implements Update {}

    /** A block that has left the state. */
    record Removed(long partition, long id) implements Update {}
}
