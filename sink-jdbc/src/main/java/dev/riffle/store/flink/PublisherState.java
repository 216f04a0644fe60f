package dev.riffle.store.flink;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.store.Head;
import dev.riffle.store.Ledger;
import dev.riffle.store.Origin;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * What publish checkpoints. It has no edits: after a restore the first commit is complete, and so covers any that were
 * not published.
 *
 * <pre>version | writer | submission | count, commits | ledger</pre>
 *
 * @param submission the submission that took the checkpoint
 * @param commits the last commit published, and those that may have been published since the checkpoint
 */
record PublisherState(String writer, String submission, Set<String> commits, Ledger ledger) {
    private static final int VERSION = 1;

    /** The state of a job that starts from the store. */
    static PublisherState at(Origin origin) {
        Head head = origin.head();
        return new PublisherState(
                origin.submission(),
                origin.submission(),
                head == null ? Set.of() : Set.of(head.commit()),
                origin.ledger());
    }

    /**
     * Whether someone chose to restore this state over a head that it does not know. That needs a new submission, since
     * a failover must not undo another job's snapshots, and a head of the same writer or a fresh start.
     */
    boolean rewinds(Origin origin) {
        Head head = origin.head();
        return head != null
                && !commits.contains(head.commit())
                && !submission.equals(origin.submission())
                && (origin.fresh() || head.writer().equals(writer));
    }

    byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        out.count(VERSION);
        out.text(writer);
        out.text(submission);
        out.count(commits.size());
        new TreeSet<>(commits).forEach(out::text);
        ledger.write(out);
        return out.toBytes();
    }

    static PublisherState fromBytes(byte[] bytes) {
        ByteReader in = new ByteReader(bytes);
        in.version("checkpoint of publish", VERSION);
        String writer = in.text();
        String submission = in.text();
        Set<String> commits = new HashSet<>();
        for (int left = in.length(); left > 0; left--) {
            commits.add(in.text());
        }
        return new PublisherState(writer, submission, commits, Ledger.read(in));
    }
}
