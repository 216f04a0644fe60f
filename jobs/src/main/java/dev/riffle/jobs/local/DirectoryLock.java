package dev.riffle.jobs.local;

import dev.riffle.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a second process out of a directory. The operating system releases it however the process ends. */
final class DirectoryLock implements AutoCloseable {
    /** Closing any channel of a file drops the process's lock on it, so no second one may be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private DirectoryLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Creates the directory if need be. The advice ends the message that says it is in use. */
    static DirectoryLock acquire(Path directory, String advice) {
        try {
            Files.createDirectories(directory);
            Path file = directory.toRealPath().resolve("lock");
            if (HELD.add(file)) {
                Optional<DirectoryLock> lock = Optional.empty();
                try {
                    lock = tryLock(file);
                } finally {
                    if (lock.isEmpty()) {
                        HELD.remove(file);
                    }
                }
                if (lock.isPresent()) {
                    return lock.get();
                }
            }
        } catch (IOException e) {
            throw new InvalidInputException("Cannot write to the directory " + directory + ": " + e, e);
        }
        throw new InvalidInputException("The directory " + directory + " is in use. " + advice);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD.remove(file);
        }
    }

    private static Optional<DirectoryLock> tryLock(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            return Optional.empty();
        }
        return Optional.of(new DirectoryLock(file, channel));
    }
}
