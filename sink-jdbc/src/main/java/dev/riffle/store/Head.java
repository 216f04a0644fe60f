package dev.riffle.store;

import java.io.Serializable;
import java.time.Instant;
import java.util.Locale;

/**
 * The row that names the latest snapshot of a synopsis.
 *
 * @param name the synopsis's name in lower case
 * @param snapshot counts the publishes from 1, and never falls
 * @param writer the job that published it; a job keeps this identity through checkpoints and savepoints
 * @param checkpoint the writer's checkpoint that the snapshot equals
 * @param checksum of the ids of the live blocks
 */
public record Head(
        String name,
        long snapshot,
        String commit,
        String writer,
        long checkpoint,
        Instant publishedAt,
        long rowsRejected,
        long checksum,
        String shapeText)
        implements Serializable {
    /** Table names in SQL have no case. */
    public static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
