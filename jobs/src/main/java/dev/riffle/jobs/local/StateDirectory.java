package dev.riffle.jobs.local;

import static java.util.Objects.requireNonNull;

import dev.riffle.jobs.Feed;
import dev.riffle.store.Head;
import dev.riffle.store.Origin;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.util.FileUtils;

/**
 * One synopsis's part of the state directory. Nothing in it is needed, since the store holds a complete state.
 *
 * <pre>
 * NAME/lock
 *      riffle-owner         the writer and the feed that the checkpoints belong to
 *      riffle-checkpoints/  Flink's checkpoints
 *      riffle-work/         RocksDB and other files of a running job
 * </pre>
 *
 * The names are prefixed because these are deleted, and the user may have chosen a directory that holds other things.
 */
final class StateDirectory implements AutoCloseable {
    private static final String METADATA = "_metadata";

    private final Path root;
    private final DirectoryLock lock;

    private StateDirectory(Path root, DirectoryLock lock) {
        this.root = root;
        this.lock = lock;
    }

    static StateDirectory open(Path stateDirectory, String name) {
        Path root = stateDirectory.toAbsolutePath().normalize().resolve(Head.key(name));
        return new StateDirectory(
                root,
                DirectoryLock.acquire(
                        root, "Another run of '" + name + "' has it; stop that one, or choose another --state-dir."));
    }

    Path checkpoints() {
        return root.resolve("riffle-checkpoints");
    }

    /** Empty, whatever a killed run left there. */
    Path work() throws IOException {
        FileUtils.deleteDirectory(workDirectory().toFile());
        return Files.createDirectories(workDirectory());
    }

    /**
     * The newest checkpoint, if going on from it is safe: it reads the same feed, the stored snapshot is its own
     * writer's, and it is no older than that snapshot.
     */
    Optional<Path> safeCheckpoint(Origin origin, Feed feed) throws IOException {
        Head head = origin.continued().orElse(null);
        if (head == null
                || feed.identity().isEmpty()
                || !Files.isRegularFile(owner())
                || !Arrays.equals(Files.readAllBytes(owner()), owner(head.writer(), feed))) {
            return Optional.empty();
        }
        return Optional.ofNullable(completed().lastEntry())
                .filter(newest -> newest.getKey() >= head.checkpoint())
                .map(Map.Entry::getValue);
    }

    /** Deletes every checkpoint, for a job that starts from the store. */
    void reset(Origin origin, Feed feed) throws IOException {
        discardCheckpoints();
        if (feed.identity().isPresent()) {
            Files.write(owner(), owner(origin.submission(), feed));
        }
    }

    /** Flink makes a directory for each job, and leaves it behind after deleting the checkpoints in it. */
    void pruneEmptyJobs() throws IOException {
        List<Path> jobs;
        try (Stream<Path> listed = Files.list(checkpoints())) {
            jobs = listed.toList();
        }
        for (Path job : jobs) {
            boolean empty;
            try (Stream<Path> files = Files.walk(job)) {
                empty = files.allMatch(Files::isDirectory);
            }
            if (empty) {
                FileUtils.deleteDirectory(job.toFile());
            }
        }
    }

    void discardCheckpoints() throws IOException {
        Files.deleteIfExists(owner());
        FileUtils.deleteDirectory(checkpoints().toFile());
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            FileUtils.deleteDirectory(workDirectory().toFile());
        }
    }

    private NavigableMap<Long, Path> completed() throws IOException {
        NavigableMap<Long, Path> found = new TreeMap<>();
        if (Files.isDirectory(checkpoints())) {
            try (Stream<Path> files = Files.find(checkpoints(), 3, (file, attributes) -> file.endsWith(METADATA))) {
                files.forEach(file -> id(file).ifPresent(id -> found.put(id, file.getParent())));
            }
        }
        return found;
    }

    private static OptionalLong id(Path metadata) {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(metadata)))) {
            String directory = requireNonNull(metadata.getParent()).toString();
            return OptionalLong.of(
                    Checkpoints.loadCheckpointMetadata(in, StateDirectory.class.getClassLoader(), directory)
                            .getCheckpointId());
        } catch (IOException | RuntimeException damaged) {
            return OptionalLong.empty();
        }
    }

    private Path workDirectory() {
        return root.resolve("riffle-work");
    }

    private Path owner() {
        return root.resolve("riffle-owner");
    }

    private static byte[] owner(String writer, Feed feed) {
        return (writer + "\n" + feed.identity().orElseThrow() + "\n").getBytes(StandardCharsets.UTF_8);
    }
}
