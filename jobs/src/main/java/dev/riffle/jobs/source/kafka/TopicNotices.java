package dev.riffle.jobs.source.kafka;

import java.util.Collection;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a job says of its topics. */
public final class TopicNotices {
    /** A gauge of the source's first task: the {@linkplain #names names} of its topics that have been deleted. */
    public static final String DELETED_METRIC = "topicsDeleted";

    private static final int MAX_NAMED = 5;

    private TopicNotices() {}

    public static Stream<String> names(String gauge) {
        return Stream.of(gauge.split(",", -1)).filter(name -> !name.isEmpty());
    }

    public static String deleted(Collection<String> topics) {
        return "Kafka no longer has " + some(topics) + ". The rows that were read stay counted. Any records beyond the"
                + " offsets that 'riffle describe' shows were never read.";
    }

    static String unwanted(Collection<String> topics) {
        return "The definition no longer reads " + some(topics) + ". The rows that were read stay counted.";
    }

    static String compacted(Collection<String> topics) {
        return "Kafka compacts " + some(topics)
                + ", so a record may be removed before it is read, unnoticed. If a record"
                + " replaces its key's row, set key and source.upserts.";
    }

    static String withoutId(Collection<String> topics) {
        return "Kafka gave no id for " + some(topics)
                + ", as before version 2.8, so a topic that is created again may pass for the"
                + " old one. Run with --fresh if you do that.";
    }

    static String gauge(Collection<String> topics) {
        return topics.stream().sorted().collect(Collectors.joining(","));
    }

    static String some(Collection<String> topics) {
        return (topics.size() == 1 ? "the topic " : "the topics ")
                + topics.stream().sorted().limit(MAX_NAMED).collect(Collectors.joining("', '", "'", "'"))
                + (topics.size() > MAX_NAMED ? " and " + (topics.size() - MAX_NAMED) + " more" : "");
    }
}
