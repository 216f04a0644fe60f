package dev.riffle.store;

import java.io.Serializable;

/**
 * How far a snapshot has read one source, which is a Kafka partition or a file.
 *
 * @param next where reading goes on; it rises with every record of the source
 * @param fingerprint tells this source from another of the same name: a topic's id, or a digest of a file
 */
public record Position(String source, long next, String fingerprint) implements Serializable {
    /** What Kafka's client gives where the broker has no ids for topics. */
    public static final String NO_TOPIC_ID = "AAAAAAAAAAAAAAAAAAAAAA";

    /** Whether two fingerprints are of different sources. A topic gets its first id when its broker is upgraded. */
    public static boolean isOther(String then, String now) {
        return !then.equals(now) && !then.equals(NO_TOPIC_ID);
    }
}
