package dev.riffle.jobs.source.kafka;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Source;
import dev.riffle.hint.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * The topics of a definition as they were at one moment.
 *
 * @param ids by topic; Kafka's id differs for a topic that was deleted and created again
 * @param earliest each partition's first offset that Kafka still has
 * @param committed each partition's end for a reader of committed records
 * @param latest each partition's end
 * @param absence if no topic matches the pattern, sentences that say so; else empty
 */
record Survey(
        SortedMap<String, String> ids,
        Map<TopicPartition, Long> earliest,
        Map<TopicPartition, Long> committed,
        Map<TopicPartition, Long> latest,
        String absence) {
    private static final int MAX_NEAR_NAMES = 5;

    /** Throws if a topic that the definition names is missing. */
    static Survey take(Source.Kafka kafka) {
        return Connections.ask(kafka, admin -> take(admin, kafka));
    }

    Survey requireTopics() {
        if (ids.isEmpty()) {
            throw new InvalidInputException(absence);
        }
        return this;
    }

    private static Survey take(Admin admin, Source.Kafka kafka) throws ExecutionException, InterruptedException {
        Map<String, TopicDescription> found;
        try {
            found = TopicLookup.find(admin, kafka.topics());
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                throw new InvalidInputException(absence(kafka, TopicLookup.names(admin)));
            }
            throw e;
        }
        SortedMap<String, String> ids = new TreeMap<>();
        List<TopicPartition> partitions = new ArrayList<>();
        found.forEach((name, topic) -> {
            ids.put(name, topic.topicId().toString());
            topic.partitions().forEach(partition -> partitions.add(new TopicPartition(name, partition.partition())));
        });
        return new Survey(
                ids,
                offsets(admin, partitions, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED),
                offsets(admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED),
                offsets(admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED),
                found.isEmpty() ? absence(kafka, TopicLookup.names(admin)) : "");
    }

    static Map<TopicPartition, Long> offsets(
            Admin admin, List<TopicPartition> partitions, OffsetSpec which, IsolationLevel level)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        admin.listOffsets(
                        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which)),
                        new ListOffsetsOptions(level))
                .all()
                .get()
                .forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    private static String absence(Source.Kafka kafka, Set<String> others) {
        String text = kafka.topics().text();
        boolean isPattern = kafka.topics().isPattern();
        String start = "Kafka at " + kafka.bootstrap() + " has no topic "
                + (isPattern ? "whose whole name matches the regular expression '" : "'") + text + "'. ";
        if (others.isEmpty()) {
            return start + "It has no topics; send records first.";
        }
        return start
                + (isPattern
                        ? "The nearest names are: " + nearest(text, others) + "."
                        : Suggestions.hint(text, others));
    }

    private static String nearest(String pattern, Collection<String> names) {
        String letters = pattern.replaceAll("[^\\w.-]", "");
        List<String> left = new ArrayList<>(names);
        List<String> nearest = new ArrayList<>();
        while (!left.isEmpty() && nearest.size() < MAX_NEAR_NAMES) {
            String next = Suggestions.closest(letters, left);
            left.remove(next);
            nearest.add(next);
        }
        return String.join(", ", nearest);
    }
}
