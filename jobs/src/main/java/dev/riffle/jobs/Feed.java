package dev.riffle.jobs;

import dev.riffle.definition.Definition;
import dev.riffle.jobs.kafka.KafkaFeed;
import dev.riffle.store.Position;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Where a job's records come from: a topic, or files. */
public interface Feed {
    /**
     * What is left to read.
     *
     * @param newSources the starting positions to record for sources that the store does not know
     * @param records how many will come, if that is known
     * @param stream adds the source, with fixed uids; restored state overrides where it starts
     */
    record Plan(
            List<Position> newSources,
            OptionalLong records,
            Function<StreamExecutionEnvironment, DataStream<Arrival>> stream) {}

    /** The files if there are any, else the definition's topic. */
    static Feed of(Definition definition, List<Path> inputs, boolean untilEnd, Consumer<String> notices) {
        return inputs.isEmpty() ? KafkaFeed.connect(definition, untilEnd) : new FileFeed(definition, inputs, notices);
    }

    /** Throws unless reading can go on from these positions with nothing skipped or doubled. */
    Plan plan(Map<String, Position> stored);

    /** Whether it ends. */
    boolean isBounded();
}
