package dev.riffle.jobs.local;

import static java.util.Objects.requireNonNull;

import dev.riffle.definition.Definition;
import dev.riffle.store.Head;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.util.FileUtils;

/**
 * One synopsis's part of the state directory. The store holds a complete synopsis, but only the checkpoints hold
 * its ledger.
 *
 * <pre>
 * NAME/lock
 *      riffle-checkpoints/  Flink's checkpoints, in a directory for each job
 *      riffle-work/         RocksDB and other files of a running job
 * </pre>
 *
 * The names are prefixed because these are deleted, and the user may have chosen a directory that holds other things.
 */
public final class StateDirectory implements AutoCloseable {

    /** In the directory of a job that has a ledger, with a hash of its store's address. */
    private static final String STORE = "riffle-store";

    private final Path root;
    private final DirectoryLock lock;
    private final String store;

    private StateDirectory(Path root, DirectoryLock lock, String store) {
        this.root = root;
        this.lock = lock;
        this.store = store;
    }

    public static StateDirectory open(Path stateDirectory, Definition definition) {
        String name = definition.shape().name();
        Path root = stateDirectory.toAbsolutePath().normalize().resolve(Head.key(name));
        return new StateDirectory(
                root,
                DirectoryLock.acquire(
                        root, "Another run of '" + name + "' has it; stop that one, or choose another --state-dir."),
                Integer.toHexString(definition
                        .store()
                        .replaceAll("(?i)password=[^&;]*|//[^/]*@", "")
                        .hashCode()));
    }

    Path checkpoints() {
        return root.resolve("riffle-checkpoints");
    }

    /** Empty, whatever a killed run left there. */
    Path work() throws IOException {
        FileUtils.deleteDirectory(workDirectory().toFile());
        return Files.createDirectories(workDirectory());
    }

    /** The directory of the checkpoint that a run would go on from, with this snapshot in the store. */
    public Optional<Path> checkpointFor(Head head) throws IOException {
        return newestFor(head).map(KeptCheckpoint::directory);
    }

    Optional<KeptCheckpoint> newestFor(Head head) throws IOException {
        return files(checkpoints()).stream()
                .filter(file -> file.endsWith(KeptCheckpoint.METADATA))
                .flatMap(metadata -> KeptCheckpoint.read(requireNonNull(metadata.getParent())).stream())
                .filter(checkpoint -> checkpoint.leadsOnFrom(head))
                .max(Comparator.comparingLong(KeptCheckpoint::id));
    }

    /** Keeps runs on other stores from deleting this job's checkpoints. */
    void protect(JobID job) throws IOException {
        Files.writeString(
                Files.createDirectories(checkpoints().resolve(job.toString())).resolve(STORE), store);
    }

    /** Deletes what this checkpoint does not need. Flink would not: it knows only the one that it restores. */
    void keepOnly(KeptCheckpoint checkpoint) throws IOException {
        Set<String> shared = checkpoint.sharedFiles();
        discardExcept(
                file -> file.startsWith(checkpoint.directory()) || shared.contains(String.valueOf(file.getFileName())),
                "");
    }

    /** Deletes the checkpoints of all other jobs, once one that took nothing from them has published. */
    void keepOnly(JobID job) throws IOException {
        discardExcept(file -> false, job.toString());
    }

    void discardCheckpoints() throws IOException {
        discardExcept(file -> false, "");
        String[] left = checkpoints().toFile().list();
        if (left != null && left.length == 0) {
            Files.delete(checkpoints());
        }
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            FileUtils.deleteDirectory(workDirectory().toFile());
        }
    }

    private void discardExcept(Predicate<Path> isNeeded, String runningJob) throws IOException {
        for (String name : Objects.requireNonNullElse(checkpoints().toFile().list(), new String[0])) {
            Path job = checkpoints().resolve(name);
            Path mark = job.resolve(STORE);
            if (name.equals(runningJob)
                    || (Files.exists(mark) && !Files.readString(mark).equals(store))) {
                continue;
            }
            List<Path> files = files(job);
            if (files.stream().noneMatch(isNeeded)) {
                FileUtils.deleteFileOrDirectory(job.toFile());
            } else {
                for (Path file : files) {
                    if (!file.equals(mark) && !isNeeded.test(file)) {
                        Files.delete(file);
                    }
                }
            }
        }
    }

    private static List<Path> files(Path directory) throws IOException {
        if (!Files.exists(directory)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(directory)) {
            return paths.filter(Files::isRegularFile).toList();
        }
    }

    private Path workDirectory() {
        return root.resolve("riffle-work");
    }
}
