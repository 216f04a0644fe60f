package dev.riffle.store;

import java.io.Serializable;

/**
 * Records of one source that a synopsis lacks: offsets that Kafka deleted before they were read, or updates and deletes
 * that had to be rejected. A source's gaps of one kind add up to one, so that a job that keeps falling behind does not grow its state.
 *
 * @param offsets how many are missing from {@code first} to {@code last}, both included
 */
public record Gap(String source, long first, long last, long offsets) implements Serializable {
    /** No topic's name and no absolute path starts so. */
    private static final String CHANGES = "changes in ";

    /** One change that was rejected, so that rows which its table no longer has may still be counted. */
    public static Gap ofRejectedChange(String source, long position) {
        return new Gap(CHANGES + source, position, position, 1);
    }

    public boolean isRejectedChanges() {
        return source.startsWith(CHANGES);
    }

    /** All the offsets from {@code first} up to but without {@code end}. */
    public static Gap of(String source, long first, long end) {
        return new Gap(source, first, end - 1, end - first);
    }

    public Gap plus(Gap other) {
        return new Gap(source, Math.min(first, other.first), Math.max(last, other.last), offsets + other.offsets);
    }

    /** Names the offsets within a sentence. */
    @Override
    public String toString() {
        return (offsets == last - first + 1 ? "" : offsets + " of the ") + "offsets " + first + " to " + last + " of "
                + source;
    }
}
