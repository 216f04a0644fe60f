package dev.riffle.read;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.ByteSize;

/** The heap that one query may keep, so that it is refused before it takes the process down. Not thread-safe. */
public final class Room {
    private final long limit;
    private long taken;

    public Room(long limit) {
        this.limit = limit;
    }

    /** What is left of it now, for work that will be let go again. */
    public Room rest() {
        Room rest = new Room(limit);
        rest.taken = taken;
        return rest;
    }

    /** Throws if these bytes do not fit. {@code purpose} is a plural, such as "groups". */
    public void take(long bytes, String purpose) {
        taken += bytes;
        if (taken > limit) {
            throw new InvalidInputException(
                    "The query has too many " + purpose + " for the " + ByteSize.rounded(limit)
                            + " of heap that it may take. Narrow its WHERE or its GROUP BY, add WITH ROWS 10000, or give Java a larger heap");
        }
    }
}
