package dev.riffle.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * The machine's MariaDB or MySQL, started on loopback in a directory of its own. Its defaults are the worst that a store may meet:
 * tables without transactions, Latin-1 that ignores case, values cut short in silence, and small packets.
 */
public final class TestMySql implements AutoCloseable {
    public static final int MAX_PACKET_BYTES = 1 << 20;

    private static final String PASSWORD = "test-secret";

    private final AtomicInteger databases = new AtomicInteger();
    private final String address;
    private final String tls;
    private final String keysSetting;
    private final Process server;

    /** The two servers that speak MySQL's protocol. */
    public enum Brand {
        MARIADB,
        MYSQL;

        public boolean isInstalled() {
            return program().isPresent();
        }

        /** MariaDB also calls itself mysqld, so MySQL's own is named by RIFFLE_MYSQLD. */
        private Optional<Path> program() {
            return this == MARIADB
                    ? Servers.find("mariadbd")
                    : Optional.ofNullable(System.getenv("RIFFLE_MYSQLD")).map(Path::of);
        }
    }

    public TestMySql(Brand brand, Path directory) throws IOException, InterruptedException {
        String data = "--datadir=" + directory.resolve("data");
        Path log = directory.resolve("log");
        Path program = brand.program().orElseThrow();
        String user = "--user=" + System.getProperty("user.name");
        String smallLog = brand == Brand.MARIADB ? "--innodb-log-file-size=8M" : "--innodb-redo-log-capacity=32M";
        Process installation = brand == Brand.MARIADB
                ? run(
                        log,
                        Servers.find("mariadb-install-db").orElseThrow(),
                        data,
                        smallLog,
                        "--auth-root-authentication-method=normal",
                        "--skip-test-db")
                : run(log, program, "--initialize-insecure", data, user, smallLog);
        if (installation.waitFor() != 0) {
            throw new IllegalStateException(Files.readString(log));
        }
        int port = Servers.freePort();
        address = "jdbc:mariadb://127.0.0.1:" + port + "/";
        // MySQL takes a password only over TLS, or under its public key.
        tls = brand == Brand.MYSQL ? "sslMode=trust&" : "";
        keysSetting = brand == Brand.MYSQL ? "sql_require_primary_key" : "innodb_force_primary_key";
        server = run(
                log,
                program,
                data,
                smallLog,
                user,
                "--loose-mysqlx=OFF",
                "--bind-address=127.0.0.1",
                "--port=" + port,
                "--socket=" + directory.resolve("socket"),
                brand == Brand.MARIADB ? "--skip-name-resolve" : "--skip-log-bin",
                "--innodb-flush-log-at-trx-commit=2",
                "--default-storage-engine=MyISAM",
                "--character-set-server=latin1",
                "--transaction-isolation=READ-UNCOMMITTED",
                "--sql-mode=",
                "--max-allowed-packet=" + MAX_PACKET_BYTES);
        Servers.awaitLine(server, log, "ready for connections");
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

    /** Whether new connections may create only tables that have a primary key. */
    public void requireKeys(boolean requires) {
        Servers.execute(root(), "SET GLOBAL " + keysSetting + " = " + (requires ? "ON" : "OFF"));
    }

    public void dropConnections(String store) {
        for (long id : Servers.numbers(
                root(), "SELECT id FROM information_schema.processlist WHERE user = '" + database(store) + "'")) {
            Servers.execute(root(), "KILL CONNECTION " + id);
        }
    }

    @Override
    public void close() {
        server.destroyForcibly().onExit().join();
    }

    private String grant(String rights, String database, String user) {
        String account = user + "@'127.0.0.1'";
        Servers.execute(
                root(),
                "CREATE USER " + account + " IDENTIFIED BY '" + PASSWORD + "'",
                "GRANT " + rights + " ON " + database + ".* TO " + account);
        return address + database + "?" + tls + "user=" + user + "&password=" + PASSWORD;
    }

    private String database(String store) {
        return store.substring(address.length(), store.indexOf('?'));
    }

    private String root() {
        return address + "?user=root";
    }

    private static Process run(Path log, Path program, String... options) throws IOException {
        List<String> command = Stream.concat(Stream.of(program.toString(), "--no-defaults"), Stream.of(options))
                .toList();
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }
}
