package dev.riffle.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.postgresql.PGConnection;

/** PostgreSQL. The tables live in the first schema of the connection's search path. */
final class PostgresDialect implements Dialect {
    /** "riffle" in ASCII. */
    private static final long SCHEMA_LOCK = 0x726966666C65L;

    private static final String PREPARE = "prepareThreshold";
    private static final int DRIVERS_THRESHOLD = 5;

    @Override
    public String urlPrefix() {
        return "jdbc:postgresql:";
    }

    @Override
    public String driverClass() {
        return "org.postgresql.Driver";
    }

    @Override
    public Properties prepare(String url, boolean writer) {
        // The URL overrides these. Without the timeouts, a server that has vanished is waited for without end.
        Properties settings = new Properties();
        settings.setProperty("ApplicationName", "riffle");
        settings.setProperty("connectTimeout", "5");
        settings.setProperty("loginTimeout", "8");
        settings.setProperty("socketTimeout", "300");
        settings.setProperty("tcpKeepAlive", "true");
        settings.setProperty(PREPARE, "0");
        return settings;
    }

    /**
     * Named statements live in a session. Behind a pooler, the next transaction may get another client's session, in
     * which the same name stands for another statement. A pooler shows by announcing a process id of its own.
     */
    @Override
    public void setUp(Connection connection, String url, boolean writer) throws SQLException {
        if (url.contains(PREPARE + "=")) {
            return;
        }
        PGConnection driver = connection.unwrap(PGConnection.class);
        int process = new Sql(connection, this)
                .query("SELECT pg_backend_pid()", row -> row.getInt(1))
                .get(0);
        if (process == driver.getBackendPID()) {
            // A reader prepares at once, or the first payloads of a connection would come as hexadecimal text.
            driver.setPrepareThreshold(writer ? DRIVERS_THRESHOLD : -1);
        }
    }

    /** A writer whose machine died must not keep the head locked against its successor. */
    @Override
    public List<String> begin(boolean write) {
        return List.of(
                write
                        ? "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '120s'"
                        : "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    }

    @Override
    public <T> T withSchemaLock(Sql sql, Database.Work<T> migration) throws SQLException {
        sql.execute("SELECT pg_advisory_xact_lock(" + SCHEMA_LOCK + ")");
        return migration.run(sql);
    }

    @Override
    public String nowMillis() {
        return "CAST(FLOOR(EXTRACT(EPOCH FROM clock_timestamp()) * 1000) AS BIGINT)";
    }

    @Override
    public String forUpdate() {
        return " FOR UPDATE";
    }

    @Override
    public String findTable() {
        return "SELECT 1 FROM pg_catalog.pg_tables WHERE tablename = ? AND schemaname = ANY (current_schemas(false))";
    }

    @Override
    public void define(Sql sql, String statement) throws SQLException {
        sql.execute(statement.replace("{bytes}", "BYTEA").replace("{text}", "TEXT"));
    }

    /** SQL_ASCII stores any bytes. */
    @Override
    public boolean holdsUnicode(Connection connection) throws SQLException {
        String encoding = connection.unwrap(PGConnection.class).getParameterStatus("server_encoding");
        return "UTF8".equals(encoding) || "SQL_ASCII".equals(encoding);
    }

    @Override
    public Fault fault(SQLException e) {
        String state = Objects.toString(e.getSQLState(), "");
        // 08004: the server wants a password and has none. 28: a wrong one. 3D, 3F: no such database or schema.
        if (Stream.of("08004", "28", "3D", "3F", "42501").anyMatch(state::startsWith) || isRefusedByPooler(e)) {
            return Fault.SETTINGS;
        }
        // 08: the connection. 40: a deadlock, or a standby's conflict with its log. 57P: a shutdown. 53: a full disk,
        // or too many connections. 25006: a standby, during a failover. 23505: a lost race for the first head.
        // 25P03, 25P04, 55P03: the timeouts for idling, for a transaction and for a lock.
        boolean passing = Stream.of("08", "40", "57P", "53", "25006", "23505", "25P03", "25P04", "55P03")
                .anyMatch(state::startsWith);
        return passing ? Fault.PASSING : Fault.OTHER;
    }

    /** PgBouncer reports every error as a violation of the protocol. */
    private static boolean isRefusedByPooler(SQLException e) {
        return "08P01".equals(e.getSQLState())
                && String.valueOf(e.getMessage())
                        .matches(
                                "(?s).*(authentication failed|no such (database|user)|unsupported startup parameter).*");
    }
}
