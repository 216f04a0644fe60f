package dev.riffle.jobs.source.kafka;

import dev.riffle.store.Position;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/**
 * What was known of Kafka when the job was submitted.
 *
 * @param starts of every partition that the synopsis has read or will, also of topics that are gone or not wanted
 * @param added those that the synopsis has not read
 * @param ends of the wanted partitions that Kafka had
 * @param unsafeBelow an offset below it that has no record may have had a delete, which compaction has removed
 * @param isBounded whether the job stops at those ends
 * @param discoveryMillis the time between two looks for topics and partitions; only one is taken unless it is above 0
 */
record ReadPlan(
        Map<TopicPartition, Position> starts,
        Set<TopicPartition> added,
        Map<TopicPartition, Long> ends,
        Map<TopicPartition, Long> unsafeBelow,
        boolean isBounded,
        long discoveryMillis)
        implements Serializable {
    /** By topic. */
    Map<String, String> ids() {
        Map<String, String> ids = new HashMap<>();
        starts.forEach((partition, position) -> ids.put(partition.topic(), position.fingerprint()));
        return ids;
    }
}
