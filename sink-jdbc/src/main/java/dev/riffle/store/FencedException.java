package dev.riffle.store;

import dev.riffle.RiffleException;

/** Another job has published to the synopsis. This one must stop, since a restart would meet the same. */
public final class FencedException extends RiffleException {
    private static final long serialVersionUID = 1;

    public FencedException(Head head) {
        super("Another job has published snapshot " + head.snapshot() + " of '" + head.name() + "', so this job stops"
                + " and writes nothing more. Run one job for each synopsis. To take over, stop the other job and"
                + " start this one again without a savepoint.");
    }
}
