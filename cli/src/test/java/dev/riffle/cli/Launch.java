package dev.riffle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One start of {@code ./riffle}, from another directory, as a user makes it. */
final class Launch implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(10);

    private static final Path LAUNCHER = Path.of("../riffle").toAbsolutePath().normalize();

    private final Process process;
    private final Path out;
    private final Path err;

    Launch(Path directory, Map<String, String> environment, String... arguments) throws IOException {
        out = Files.createTempFile(directory, "launch", ".out");
        err = Files.createTempFile(directory, "launch", ".err");
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of(LAUNCHER.toString()), Stream.of(arguments))
                        .toList())
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().remove("RIFFLE_STORE");
        builder.environment().putAll(environment);
        process = builder.start();
        process.getOutputStream().close();
    }

    static Launch start(Path directory, String... arguments) throws IOException {
        return new Launch(directory, Map.of(), arguments);
    }

    static Launch succeed(Path directory, String... arguments) throws IOException, InterruptedException {
        return start(directory, arguments).endsWith(0);
    }

    /** The single line of values that a query gives, without their intervals. */
    static String values(Path directory, int count, String sql) throws IOException, InterruptedException {
        String row = succeed(directory, "query", "--format", "csv", sql)
                .out()
                .lines()
                .toList()
                .get(1);
        return Stream.of(row.split(",")).limit(count).collect(Collectors.joining(","));
    }

    /** Waits for the status, and checks that no stack trace was shown. */
    Launch endsWith(int status) throws IOException, InterruptedException {
        assertThat(status()).as(err()).isEqualTo(status);
        assertThat(err()).doesNotContain("\tat ", "Exception");
        return this;
    }

    int status() throws InterruptedException {
        try (this) {
            assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as("ended")
                    .isTrue();
            return process.exitValue();
        }
    }

    String firstLine() throws IOException {
        await().atMost(PATIENCE).until(() -> out().contains("\n") || !process.isAlive());
        assertThat(out()).as(err()).isNotEmpty();
        return out().lines().findFirst().orElseThrow();
    }

    /** SIGTERM, which is handled as Ctrl-C is; a shell may start the tests with SIGINT ignored. */
    Launch interrupt() {
        assertThat(process.descendants()).isEmpty();
        process.destroy();
        return this;
    }

    /** SIGKILL. Gives the exit status. */
    int kill() throws InterruptedException {
        assertThat(process.descendants()).isEmpty();
        return process.destroyForcibly().waitFor();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    String out() throws IOException {
        return Files.readString(out);
    }

    String err() throws IOException {
        return Files.readString(err);
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }
}
