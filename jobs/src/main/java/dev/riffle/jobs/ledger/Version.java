package dev.riffle.jobs.ledger;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;

/**
 * A place in the source database's log. Those of one row never fall, and events at one place count in the order of their
 * arrival.
 *
 * @param floor the position below which a change is known to be older. It is {@code position}, except for a read that
 *     open transactions do not show in: they commit later, with positions from before it.
 * @param millis the source's time of the event, or 0. A lower position with a later time is in a new log, as after a
 *     failover or a restore, and so is no replay.
 */
public record Version(long position, long floor, long millis) {
    public static Version of(long position, long millis) {
        return new Version(position, position, millis);
    }

    /** For a snapshot's row, in a log whose positions are not in the order of commits. */
    public static Version ofRead(long position, long millis) {
        return new Version(position, 0, millis);
    }

    boolean isReplayAfter(Version last) {
        return millis <= last.millis && position < (isRead() ? last.position : last.floor);
    }

    boolean isAt(Version other) {
        return position == other.position && millis <= other.millis;
    }

    /** What to remember of a row that had the last version, and now has this one. */
    Version over(Version last) {
        return new Version(
                position, isRead() && last.floor <= position ? last.floor : floor, Math.max(millis, last.millis));
    }

    private boolean isRead() {
        return floor < position;
    }

    void write(ByteWriter out) {
        out.signed(position);
        out.signed(position - floor);
        out.signed(millis);
    }

    static Version read(ByteReader in) {
        long position = in.signed();
        return new Version(position, position - in.signed(), in.signed());
    }
}
