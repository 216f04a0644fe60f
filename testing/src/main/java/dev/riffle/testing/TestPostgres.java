package dev.riffle.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** Hands out empty stores, each a schema of one shared PostgreSQL. */
public final class TestPostgres {
    private static final String USER = "postgres";
    public static final String PASSWORD = "test-secret";
    private static final String ADDRESS = start();
    private static final AtomicInteger SCHEMAS = new AtomicInteger();

    private TestPostgres() {}

    /** The URL of a new store, with a password in it. Its connections have the schema as their application name. */
    public static String newStore() {
        String schema = "store" + SCHEMAS.incrementAndGet();
        execute("CREATE SCHEMA " + schema);
        return url(USER, schema);
    }

    /** The URL of the same store for a new user, who may only select from the tables that it has now. */
    public static String readOnly(String store) {
        String schema = schema(store);
        String user = schema + "_reader";
        execute("CREATE USER " + user + " PASSWORD '" + PASSWORD + "'; GRANT USAGE ON SCHEMA " + schema + " TO " + user
                + "; GRANT SELECT ON ALL TABLES IN SCHEMA " + schema + " TO " + user);
        return url(user, schema);
    }

    /** Ends every connection to the store, as a restart of the server would. */
    public static void dropConnections(String store) {
        execute("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = '"
                + schema(store) + "'");
    }

    private static String schema(String store) {
        return store.substring(store.lastIndexOf('=') + 1);
    }

    private static String url(String user, String schema) {
        return ADDRESS + "?user=" + user + "&password=" + PASSWORD + "&ApplicationName=" + schema + "&currentSchema="
                + schema;
    }

    private static void execute(String sql) {
        Servers.execute(ADDRESS + "?user=" + USER + "&password=" + PASSWORD, sql);
    }

    private static String start() {
        if (Servers.useDocker()) {
            PostgreSQLContainer container = new PostgreSQLContainer("postgres:17-alpine")
                    .withUsername(USER)
                    .withPassword(PASSWORD)
                    .withDatabaseName("postgres");
            container.start();
            return "jdbc:postgresql://" + container.getHost() + ":" + container.getFirstMappedPort() + "/postgres";
        }
        try {
            // It stops itself in a shutdown hook.
            EmbeddedPostgres server = EmbeddedPostgres.builder()
                    .setServerConfig("listen_addresses", "127.0.0.1")
                    .setPGStartupWait(Duration.ofMinutes(1))
                    .start();
            return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
