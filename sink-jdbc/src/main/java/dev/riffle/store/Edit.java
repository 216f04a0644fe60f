package dev.riffle.store;

/** One step from a snapshot's blocks to the next one's. The edits of a partition count in their order. */
public sealed interface Edit {
    BlockKey key();

    /**
     * Makes a staged block live. Each staging has rows of its own, so the clean-up of a removed block cannot touch an
     * equal block that has come back.
     *
     * @param stager the {@link StoreWriter} that staged it
     * @param serial counts that writer's blocks
     */
    record Add(BlockKey key, long stager, long serial) implements Edit {}

    /** In a complete commit, leaves a live block in place. */
    record Keep(BlockKey key) implements Edit {}

    /** Drops a block that is live, or that an earlier edit added. */
    record Remove(BlockKey key) implements Edit {}
}
