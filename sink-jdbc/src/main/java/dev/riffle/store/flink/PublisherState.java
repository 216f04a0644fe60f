package dev.riffle.store.flink;

import dev.riffle.InvalidInputException;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.definition.Shape;
import dev.riffle.store.Account;
import dev.riffle.store.Head;
import dev.riffle.store.Origin;
import dev.riffle.store.Position;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;

/**
 * What publish checkpoints. It has no edits: after a restore the first commit is complete, and so covers any that were
 * not published.
 *
 * <pre>version | writer | submission | count, commits | account</pre>
 *
 * @param submission the submission that took the checkpoint; empty if none did
 * @param commits the last commit published, and those that may have been published since the checkpoint
 */
public record PublisherState(String writer, String submission, Set<String> commits, Account account) {
    public static final String UID = "publish";

    /** Its one element is {@link #toBytes}. */
    public static ListStateDescriptor<byte[]> descriptor() {
        return new ListStateDescriptor<>("publisher", BytePrimitiveArraySerializer.INSTANCE);
    }

    /** The state for a savepoint that no job took, and that therefore has no state of a source. */
    public static PublisherState built(String writer, Set<String> commits, Account account) {
        return new PublisherState(writer, "", commits, account);
    }

    /**
     * What a job that starts from this built state must take as its origin. Throws if it would replace a stored synopsis
     * that it does not descend from, unless that is wanted.
     */
    public Origin origin(String url, Shape shape, boolean replaces) {
        Origin store = Origin.read(url, shape, true);
        Head head = store.head();
        if (head != null && !replaces && !commits.contains(head.commit()) && !writer.equals(head.writer())) {
            throw new InvalidInputException("The store has snapshot " + head.snapshot() + " of '" + head.name()
                    + "', which the savepoint was not made from. Nothing was changed. Make the savepoint again from the"
                    + " store, or add --fresh to replace the stored synopsis.");
        }
        return new Origin(store.submission(), head, account, true);
    }

    /** The restored state to go on with. A source that has no state starts where the origin says, so the two must agree. */
    PublisherState resumed(Origin origin) {
        if (!submission.isEmpty()) {
            requireSameSources(origin);
            return this;
        }
        if (!origin.fresh()
                || origin.account().rowsRejected() != account.rowsRejected()
                || !origin.account()
                        .positions()
                        .values()
                        .containsAll(account.positions().values())) {
            throw new InvalidInputException(
                    "The savepoint was made by `riffle savepoint`, but its offsets did not reach the"
                            + " source. Keep its whole directory, with the file _riffle, and name it when you submit the job.");
        }
        return built(writer, commits, origin.account());
    }

    /** Where the job goes on from a stored snapshot its feed has checked this; else the origin's positions are the feed's own. */
    private void requireSameSources(Origin origin) {
        if (origin.continued().isPresent() || submission.equals(origin.submission())) {
            return;
        }
        for (Position now : origin.account().positions().values()) {
            Position then = account.positions().get(now.source());
            if (then != null && Position.isOther(then.fingerprint(), now.fingerprint())) {
                throw new InvalidInputException("The restored state was read from another " + now.source() + ": the"
                        + " topic's id was " + then.fingerprint() + " and is " + now.fingerprint() + ", so the stored"
                        + " offsets do not apply. Start without the savepoint to read what the topic has now.");
            }
        }
    }

    /** The state of a job that starts from the store. */
    static PublisherState at(Origin origin) {
        Head head = origin.head();
        return new PublisherState(
                origin.submission(),
                origin.submission(),
                head == null ? Set.of() : Set.of(head.commit()),
                origin.account());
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

    public byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        out.count(Account.VERSION);
        out.text(writer);
        out.text(submission);
        out.count(commits.size());
        new TreeSet<>(commits).forEach(out::text);
        account.write(out);
        return out.toBytes();
    }

    public static PublisherState fromBytes(byte[] bytes) {
        ByteReader in = new ByteReader(bytes);
        int version = in.version("checkpoint of publish", Account.VERSION);
        String writer = in.text();
        String submission = in.text();
        Set<String> commits = new HashSet<>();
        for (int left = in.length(); left > 0; left--) {
            commits.add(in.text());
        }
        return new PublisherState(writer, submission, commits, Account.read(in, version));
    }
}
