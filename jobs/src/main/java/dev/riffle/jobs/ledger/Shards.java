package dev.riffle.jobs.ledger;

import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/**
 * The ledger's keys are divided into one shard for each of Flink's key groups, so that changes can travel and be written
 * in batches. Which shard a key is in is part of every savepoint that has a ledger.
 */
public final class Shards {
    /** The job's maximum parallelism. It never changes, and divides evenly among many numbers of tasks. */
    public static final int COUNT = 720;

    private static final long[] FLINK_KEYS = smallestKeys();

    private Shards() {}

    public static int of(long drawBits) {
        return Math.floorMod(drawBits, COUNT);
    }

    /** The key under which Flink keeps a shard. One message for each of these reaches every task of a keyed operator. */
    public static long flinkKey(int shard) {
        return FLINK_KEYS[shard];
    }

    public static int ofFlinkKey(long key) {
        return KeyGroupRangeAssignment.assignToKeyGroup(key, COUNT);
    }

    private static long[] smallestKeys() {
        long[] keys = new long[COUNT];
        int found = 0;
        for (long key = 1; found < COUNT; key++) {
            int shard = ofFlinkKey(key);
            if (keys[shard] == 0) {
                keys[shard] = key;
                found++;
            }
        }
        return keys;
    }
}
