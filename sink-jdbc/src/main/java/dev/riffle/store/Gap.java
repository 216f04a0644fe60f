package dev.riffle.store;

import java.io.Serializable;

/**
 * Offsets of one Kafka partition that were deleted before they were read. A partition's gaps add up to one, so that a
 * job that keeps falling behind does not grow its state.
 *
 * @param offsets how many are missing from {@code first} to {@code last}, both included
 */
public record Gap(String source, long first, long last, long offsets) implements Serializable {
    /** All the offsets from {@code first} up to but without {@code end}. */
    public static Gap of(String source, long first, long end) {
        return new Gap(source, first, end - 1, end - first);
    }

    Gap plus(Gap other) {
        return new Gap(source, Math.min(first, other.first), Math.max(last, other.last), offsets + other.offsets);
    }

    /** Names the offsets within a sentence. */
    @Override
    public String toString() {
        return (offsets == last - first + 1 ? "" : offsets + " of the ") + "offsets " + first + " to " + last + " of "
                + source;
    }
}
