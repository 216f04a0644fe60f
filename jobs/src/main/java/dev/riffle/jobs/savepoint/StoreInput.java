package dev.riffle.jobs.savepoint;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.jobs.local.LocalBatch;
import dev.riffle.store.Account;
import dev.riffle.store.Head;
import dev.riffle.store.SnapshotExpiredException;
import dev.riffle.store.StoreReader;
import dev.riffle.store.StoredSnapshot;
import dev.riffle.store.flink.PublisherState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Reads a store's latest snapshot. It copies the blocks at once, before a running job cleans them up. */
final class StoreInput {
    private static final int MAX_ATTEMPTS = 5;

    private StoreInput() {}

    static Saved read(LocalBatch batch, String url, String name) {
        try (StoreReader reader = StoreReader.open(url)) {
            for (int attempt = 1; ; attempt++) {
                try {
                    return read(Files.createTempDirectory(batch.scratch(), "snapshot"), reader, name);
                } catch (SnapshotExpiredException e) {
                    if (attempt == MAX_ATTEMPTS) {
                        throw new RiffleException(
                                "The job publishes faster than its snapshots can be copied. Stop it first.", e);
                    }
                }
            }
        } catch (IOException e) {
            throw new RiffleException("Cannot copy the snapshot to " + batch.scratch() + ": " + e.getMessage(), e);
        }
    }

    private static Saved read(Path directory, StoreReader reader, String name) throws IOException {
        StoredSnapshot snapshot = reader.latest(name)
                .orElseThrow(
                        () -> new InvalidInputException("The store " + reader + " has no synopsis '" + name + "'."));
        Head head = snapshot.head();
        Account account = reader.account(head);
        int files = 0;
        for (long partition : snapshot.partitions().keySet()) {
            ByteWriter out = new ByteWriter();
            new Partition.Codec().write(new Partition(partition, snapshot.blocks(partition)), out);
            Files.write(directory.resolve(Integer.toString(files++)), out.toBytes());
        }
        return new Saved(
                snapshot.shape(),
                PublisherState.built(head.writer(), Set.of(head.commit()), account),
                files(directory.toString(), files),
                null);
    }

    private static LocalBatch.Job<DataStream<Partition>> files(String directory, int files) {
        // A sequence cannot be empty.
        return environment -> environment
                .fromSequence(0, files)
                .filter(file -> file < files)
                .map(
                        file -> new Partition.Codec()
                                .read(new ByteReader(Files.readAllBytes(Path.of(directory, file.toString())))),
                        Partition.TYPE);
    }
}
