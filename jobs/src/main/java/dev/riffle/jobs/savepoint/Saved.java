package dev.riffle.jobs.savepoint;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Shape;
import dev.riffle.jobs.local.LocalBatch;
import dev.riffle.store.Account;
import dev.riffle.store.Position;
import dev.riffle.store.flink.PublisherState;
import java.util.Collection;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/** A whole synopsis as input or output of a batch job, with its ledger if it has one. */
record Saved(
        Shape shape,
        PublisherState publisher,
        LocalBatch.Job<DataStream<Partition>> partitions,
        @Nullable SavedLedger ledger) {
    Saved withPositions(List<Position> positions) {
        return new Saved(
                shape,
                PublisherState.built(
                        publisher.writer(),
                        publisher.commits(),
                        publisher.account().plus(Account.of(positions, 0, List.of()))),
                partitions,
                ledger);
    }

    /** Throws if one of these sources is among those that the synopsis has read, since its rows could count twice. */
    void requireUnread(Collection<Position> others, String remedy) {
        for (Position other : others) {
            for (Position own : publisher.account().positions().values()) {
                // A file keeps its digest when it is moved. The partitions of a topic share theirs.
                if (own.source().equals(other.source())
                        || (!own.fingerprint().isEmpty() && own.fingerprint().equals(other.fingerprint()))) {
                    throw new InvalidInputException("The synopsis has already read " + own.source() + " up to position "
                            + own.next() + ". " + remedy);
                }
            }
        }
    }
}
