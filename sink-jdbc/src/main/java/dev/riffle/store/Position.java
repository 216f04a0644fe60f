package dev.riffle.store;

import java.io.Serializable;

/**
 * How far a snapshot has read one source, which is a Kafka partition or a file.
 *
 * @param next where reading goes on; it rises with every record of the source
 * @param fingerprint tells this source from another of the same name: a topic's id, or a digest of a file
 */
public record Position(String source, long next, String fingerprint) implements Serializable {}
