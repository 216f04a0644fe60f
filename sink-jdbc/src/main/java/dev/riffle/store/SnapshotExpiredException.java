package dev.riffle.store;

import dev.riffle.RiffleException;

/** A snapshot's blocks were cleaned up while it was being read. Start again with the latest snapshot. */
public final class SnapshotExpiredException extends RiffleException {
    private static final long serialVersionUID = 1;

    SnapshotExpiredException(Head head) {
        super("Snapshot " + head.snapshot() + " of '" + head.name() + "' was cleaned up while it was being read. Try"
                + " again, or raise publish_every so that snapshots last longer.");
    }
}
