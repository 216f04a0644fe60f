package dev.riffle.store;

import dev.riffle.RiffleException;

/** Another job has published to the synopsis. This one must stop, since a restart would meet the same. */
public final class FencedException extends RiffleException {
    private static final long serialVersionUID = 1;

    /** For a job that has published nothing. */
    public FencedException(Head head) {
        this(head, "");
    }

    /** {@code writer} is the job that is fenced. */
    public FencedException(Head head, String writer) {
        super(
                head.writer().equals(writer)
                        ? "The store has snapshot " + head.snapshot() + " of '" + head.name()
                                + "', which is of this job but not its last, so"
                                + " the job stops. Either the store has lost commits, as in a failover to a replica that lagged, or a"
                                + " copy of the job runs. Make sure that none does, and start the job with its newest checkpoint as the savepoint."
                        : "Another job has published snapshot " + head.snapshot() + " of '" + head.name()
                                + "', so this job stops"
                                + " and writes nothing more. Run one job for each synopsis. To take over, stop the other job and"
                                + " start this one again without a savepoint.");
    }
}
