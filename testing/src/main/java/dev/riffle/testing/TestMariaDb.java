package dev.riffle.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * The machine's MariaDB, started on loopback in a directory of its own. Its defaults are the worst that a store may meet:
 * tables without transactions, Latin-1 that ignores case, values cut short in silence, and small packets.
 */
public final class TestMariaDb implements AutoCloseable {
    public static final int MAX_PACKET_BYTES = 1 << 20;

    private static final String PASSWORD = "test-secret";

    private final AtomicInteger databases = new AtomicInteger();
    private final String address;
    private final Process server;

    public TestMariaDb(Path directory) throws IOException, InterruptedException {
        String data = "--datadir=" + directory.resolve("data");
        Path log = directory.resolve("log");
        String smallLog = "--innodb-log-file-size=8M";
        if (run(log, "mariadb-install-db", data, smallLog, "--auth-root-authentication-method=normal", "--skip-test-db")
                        .waitFor()
                != 0) {
            throw new IllegalStateException(Files.readString(log));
        }
        int port = Servers.freePort();
        address = "jdbc:mariadb://127.0.0.1:" + port + "/";
        server = run(
                log,
                "mariadbd",
                data,
                smallLog,
                "--user=" + System.getProperty("user.name"),
                "--bind-address=127.0.0.1",
                "--port=" + port,
                "--socket=" + directory.resolve("socket"),
                "--skip-name-resolve",
                "--innodb-flush-log-at-trx-commit=2",
                "--default-storage-engine=MyISAM",
                "--character-set-server=latin1",
                "--transaction-isolation=READ-UNCOMMITTED",
                "--sql-mode=",
                "--max-allowed-packet=" + MAX_PACKET_BYTES);
        awaitStart(log);
    }

    public static boolean isInstalled() {
        return Stream.of("mariadbd", "mariadb-install-db")
                .allMatch(name -> find(name).isPresent());
    }

    /** The URL of a new database, for a user of the same name. */
    public String newStore() {
        String database = "store" + databases.incrementAndGet();
        Servers.execute(root(), "CREATE DATABASE " + database);
        return grant("ALL", database, database);
    }

    /** The URL of the same store for a new user, who may only select. */
    public String readOnly(String store) {
        return grant("SELECT", database(store), database(store) + "_reader");
    }

    public void dropConnections(String store) {
        Servers.execute(root(), "KILL CONNECTION USER " + database(store));
    }

    @Override
    public void close() {
        server.destroyForcibly().onExit().join();
    }

    private String grant(String rights, String database, String user) {
        Servers.execute(
                root(),
                "GRANT " + rights + " ON " + database + ".* TO " + user + "@'127.0.0.1' IDENTIFIED BY '" + PASSWORD
                        + "'");
        return address + database + "?user=" + user + "&password=" + PASSWORD;
    }

    private String database(String store) {
        return store.substring(address.length(), store.indexOf('?'));
    }

    private String root() {
        return address + "?user=root";
    }

    private void awaitStart(Path log) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plusSeconds(60);
        while (!Files.readString(log).contains("ready for connections")) {
            if (!server.isAlive() || Instant.now().isAfter(deadline)) {
                close();
                throw new IllegalStateException(Files.readString(log));
            }
            Thread.sleep(100);
        }
    }

    private static Process run(Path log, String program, String... options) throws IOException {
        List<String> command = Stream.concat(
                        Stream.of(find(program).orElseThrow().toString(), "--no-defaults"), Stream.of(options))
                .toList();
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    private static Optional<Path> find(String program) {
        return Stream.concat(Stream.of(System.getenv("PATH").split(File.pathSeparator, -1)), Stream.of("/usr/sbin"))
                .map(directory -> Path.of(directory, program))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
