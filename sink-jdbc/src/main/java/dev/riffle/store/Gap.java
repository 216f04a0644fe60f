package dev.riffle.store;

import dev.riffle.block.Doubt;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Offsets of one source that Kafka deleted before they were read. A source's gaps add up to one, so that a job that keeps
 * falling behind does not grow its state.
 *
 *
 * @param offsets how many are missing from {@code first} to {@code last}, both included
 */
public record Gap(String source, long first, long last, long offsets) implements Serializable {
    private static final int MAX_NAMED = 5;

    /** One doubt for all these gaps, if there are any. */
    static Optional<Doubt> doubt(List<Gap> gaps) {
        if (gaps.isEmpty()) {
            return Optional.empty();
        }
        String named = gaps.stream().limit(MAX_NAMED).map(Gap::toString).collect(Collectors.joining(", "));
        String others = gaps.size() <= MAX_NAMED
                ? ""
                : " and "
                        + gaps.stream().skip(MAX_NAMED).mapToLong(Gap::offsets).sum() + " offsets of "
                        + (gaps.size() - MAX_NAMED) + " more partition(s)";
        return Optional.of(new Doubt(
                Doubt.Cause.LOST,
                named + others,
                gaps.stream().mapToLong(Gap::offsets).sum()));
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
