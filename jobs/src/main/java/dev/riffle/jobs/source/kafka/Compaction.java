package dev.riffle.jobs.source.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * What log compaction can hide from a reader. It removes a key's older records at any time, and a delete once that is
 * {@code delete.retention.ms} old.
 *
 * @param deletesLast by compacted topic, how long it keeps a delete
 */
record Compaction(Map<String, Duration> deletesLast) {
    /** A topic whose settings the login may not read counts as not compacted. */
    static Compaction of(Admin admin, Collection<String> topics) throws ExecutionException, InterruptedException {
        Map<String, Duration> deletesLast = new HashMap<>();
        List<ConfigResource> resources = topics.stream()
                .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
                .toList();
        for (Map.Entry<ConfigResource, KafkaFuture<Config>> asked :
                admin.describeConfigs(resources).values().entrySet()) {
            try {
                Config settings = asked.getValue().get();
                if (value(settings, TopicConfig.CLEANUP_POLICY_CONFIG)
                        .orElse("")
                        .contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
                    deletesLast.put(
                            asked.getKey().name(),
                            value(settings, TopicConfig.DELETE_RETENTION_MS_CONFIG)
                                    .map(Long::parseLong)
                                    .map(Duration::ofMillis)
                                    .orElse(Duration.ofDays(1)));
                }
            } catch (ExecutionException e) {
                if (e.getCause() instanceof TimeoutException) {
                    throw e;
                }
            }
        }
        return new Compaction(deletesLast);
    }

    /**
     * For each partition that may have lost deletes unread, the offset below which a missing record can have been one.
     *
     * @param away how long ago the synopsis last had all that Kafka had
     */
    Map<TopicPartition, Long> unsafeBelow(Admin admin, Map<TopicPartition, Long> ends, Duration away)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetSpec> oldestKept = new HashMap<>();
        for (TopicPartition partition : ends.keySet()) {
            Duration lasts = deletesLast.get(partition.topic());
            if (lasts != null && lasts.compareTo(away) < 0) {
                oldestKept.put(
                        partition, OffsetSpec.forTimestamp(Math.max(0, System.currentTimeMillis() - lasts.toMillis())));
            }
        }
        Map<TopicPartition, Long> limits = new HashMap<>();
        admin.listOffsets(oldestKept)
                .all()
                .get()
                .forEach((partition, found) ->
                        limits.put(partition, found.offset() < 0 ? ends.get(partition) : (Long) found.offset()));
        return limits;
    }

    private static Optional<String> value(Config settings, String name) {
        return Optional.ofNullable(settings.get(name)).map(ConfigEntry::value);
    }
}
