package dev.riffle.benchmarks.speed;

import dev.riffle.definition.Definition;
import dev.riffle.definition.Shape;
import dev.riffle.jobs.local.LocalBroker;
import dev.riffle.jobs.local.LocalRun;
import dev.riffle.jobs.local.RunOptions;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The settings of a run, with its broker and its PostgreSQL, which start when they are first needed. */
final class Bench implements AutoCloseable {
    final Path directory;
    final int runs;

    private final double scale;
    private final Pattern only;
    private @Nullable LocalBroker broker;
    private @Nullable EmbeddedPostgres postgres;

    /** Work that may fail in any way. */
    interface Work {
        void run() throws Exception;
    }

    Bench(Path directory, int runs, double scale, Pattern only) {
        this.directory = directory;
        this.runs = runs;
        this.scale = scale;
        this.only = only;
    }

    static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }

    int scaled(int count) {
        return (int) Math.max(Shape.MIN_BUDGET, Math.round(scale * count));
    }

    boolean includes(String name) {
        return only.matcher(name).find();
    }

    /** Does the work unless an earlier run on this directory has finished it. */
    void once(String name, Work work) throws Exception {
        Path marker = directory.resolve(name + ".done");
        if (!Files.exists(marker)) {
            work.run();
            Files.createFile(marker);
        }
    }

    String bootstrap() {
        if (broker == null) {
            broker = LocalBroker.start(0, directory.resolve("kafka"));
        }
        return broker.bootstrap();
    }

    /** The URL of a schema of this name. */
    String postgres(String schema) throws IOException, SQLException {
        if (postgres == null) {
            // Under root the server runs as another user, who must be able to reach its directory.
            postgres = EmbeddedPostgres.builder()
                    .setDataDirectory(directory.resolve("postgres"))
                    .setCleanDataDirectory(false)
                    .setServerConfig("listen_addresses", "127.0.0.1")
                    .setServerConfig("shared_buffers", "2GB")
                    .setServerConfig("work_mem", "256MB")
                    .setServerConfig("max_wal_size", "16GB")
                    .setPGStartupWait(Duration.ofMinutes(5))
                    .start();
        }
        String url =
                "jdbc:postgresql://127.0.0.1:" + postgres.getPort() + "/postgres?user=postgres&currentSchema=" + schema;
        execute(url, "CREATE SCHEMA IF NOT EXISTS " + schema);
        return url;
    }

    static void execute(String url, String... statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** The definition of the orders, with these overrides, on a store of this name. */
    Definition definition(String store, String... overrides) throws IOException, SQLException {
        return Orders.definition(overrides).withStore(postgres(store));
    }

    /** Starts the job afresh. Without inputs it reads the definition's topic. */
    LocalRun start(Definition definition, List<Path> inputs, boolean untilEnd) {
        return start(definition, inputs, untilEnd, true);
    }

    LocalRun start(Definition definition, List<Path> inputs, boolean untilEnd, boolean isFresh) {
        return LocalRun.start(
                definition, new RunOptions(inputs, untilEnd, state(), IngestPeers.PARALLELISM, isFresh), notice -> {});
    }

    Path state() {
        return directory.resolve("state");
    }

    @Override
    public void close() throws IOException {
        if (broker != null) {
            broker.close();
        }
        if (postgres != null) {
            postgres.close();
        }
    }
}
