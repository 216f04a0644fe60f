package dev.riffle.cli;

/** Notices when nearly every record is rejected, also after a long run of good ones. */
final class RejectionAlarm {
    /** Above this share of rejections the definition is more likely wrong than the data. */
    private static final double MOSTLY = 0.9;

    private static final int MIN_RECORDS = 20;

    private long rowsBefore;
    private long rejectedBefore;
    private boolean isRaised;

    static boolean isMostlyRejected(long rows, long rejected) {
        return (double) rejected > MOSTLY * (double) (rows + rejected);
    }

    /** Takes the counts so far, and gives true once for each spell of rejections. */
    boolean rises(long rows, long rejected) {
        long newRows = rows - rowsBefore;
        long newRejected = rejected - rejectedBefore;
        // The counts start again when the job restarts.
        boolean restarted = newRows < 0 || newRejected < 0;
        if (!restarted && newRows + newRejected < MIN_RECORDS) {
            return false;
        }
        rowsBefore = rows;
        rejectedBefore = rejected;
        boolean wasRaised = isRaised;
        if (!restarted) {
            // It takes a clear recovery to end a spell, so that a share near the limit does not warn again and again.
            isRaised = wasRaised ? newRejected > newRows : isMostlyRejected(newRows, newRejected);
        }
        return isRaised && !wasRaised;
    }
}
