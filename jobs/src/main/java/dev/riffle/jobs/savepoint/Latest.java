package dev.riffle.jobs.savepoint;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.definition.Definition;
import dev.riffle.jobs.local.LocalBatch;
import dev.riffle.jobs.local.StateDirectory;
import dev.riffle.store.StoreReader;
import dev.riffle.store.StoredSnapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A synopsis as a run would go on with it. Where it has a ledger, that is the checkpoint in the state directory, which no
 * run can take until this is closed. Otherwise it is the store's latest snapshot.
 */
final class Latest implements AutoCloseable {
    private final LocalBatch batch;
    private final Definition definition;
    private final @Nullable StateDirectory state;

    Latest(LocalBatch batch, Definition definition, Path stateDirectory) {
        this.batch = batch;
        this.definition = definition;
        this.state = definition.tracking().hasLedger() ? openIfFree(stateDirectory, definition) : null;
    }

    /** A running job deletes its checkpoints as it goes, so only its snapshot can be read. */
    private static @Nullable StateDirectory openIfFree(Path directory, Definition definition) {
        try {
            return StateDirectory.open(directory, definition);
        } catch (InvalidInputException taken) {
            return null;
        }
    }

    Saved saved() {
        return checkpoint()
                .map(directory -> SavepointInput.read(batch, directory))
                .orElseGet(() -> StoreInput.read(
                        batch, definition.store(), definition.shape().name()));
    }

    @Override
    public void close() {
        try {
            if (state != null) {
                state.close();
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private Optional<Path> checkpoint() {
        if (state == null) {
            return Optional.empty();
        }
        try (StoreReader reader = StoreReader.open(definition.store())) {
            Optional<StoredSnapshot> snapshot = reader.latest(definition.shape().name());
            return snapshot.isEmpty()
                    ? Optional.empty()
                    : state.checkpointFor(snapshot.get().head());
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private static RiffleException unreadable(IOException e) {
        return new RiffleException("Cannot use the state directory: " + e.getMessage(), e);
    }
}
