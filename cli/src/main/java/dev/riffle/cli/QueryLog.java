package dev.riffle.cli;

import dev.riffle.InvalidInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Appends each different inner query to a file that {@code riffle advise} can read. Thread-safe. */
final class QueryLog implements Consumer<String> {
    /** A dashboard asks with ever new times, and must not fill the disk. */
    private static final int MOST_CHARACTERS = 4 << 20;

    private final Path file;
    private final Consumer<String> warnings;
    private final Set<String> written = new HashSet<>();
    private long room = MOST_CHARACTERS;

    /** Throws if the file cannot be written. */
    QueryLog(Path file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
        try {
            append("");
            room -= Files.size(file);
        } catch (IOException e) {
            throw new InvalidInputException("Cannot write the query log " + file + ". Check the path.", e);
        }
        if (room <= 0) {
            warnings.accept(full());
        }
    }

    /** A fault ends the log, and never fails the query. */
    @Override
    public synchronized void accept(String sql) {
        if (room <= 0 || !written.add(sql)) {
            return;
        }
        // On a line of its own, since the statement may end in a comment.
        String entry = sql.strip() + "\n;\n";
        try {
            append(entry);
            room -= entry.length();
            if (room <= 0) {
                warnings.accept(full());
            }
        } catch (IOException e) {
            room = 0;
            warnings.accept("Cannot write the query log " + file + " any more: " + e.getMessage());
        }
    }

    private String full() {
        return "The query log " + file + " has 4 MiB, and takes no more.";
    }

    private void append(String text) throws IOException {
        Files.write(file, text.getBytes(StandardCharsets.UTF_8), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
}
