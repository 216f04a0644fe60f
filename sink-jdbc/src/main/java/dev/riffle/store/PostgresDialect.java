package dev.riffle.store;

import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;

/** PostgreSQL. The tables live in the first schema of the connection's search path. */
final class PostgresDialect implements Dialect {
    /** "riffle" in ASCII. */
    private static final long SCHEMA_LOCK = 0x726966666C65L;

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
        if (!writer) {
            // Or the first payloads of a connection would come as hexadecimal text.
            settings.setProperty("prepareThreshold", "-1");
        }
        return settings;
    }

    @Override
    public List<String> setUp(boolean writer) {
        // A writer whose machine died must not keep the head locked against its successor.
        return writer ? List.of("SET idle_in_transaction_session_timeout = '120s'") : List.of();
    }

    @Override
    public List<String> begin(boolean write) {
        return List.of(
                write ? "BEGIN ISOLATION LEVEL READ COMMITTED" : "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    }

    @Override
    public <T> T withSchemaLock(Sql sql, Database.Work<T> migration) throws SQLException {
        sql.execute("SELECT pg_advisory_xact_lock(" + SCHEMA_LOCK + ")");
        return migration.run(sql);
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

    @Override
    public Fault fault(SQLException e) {
        String state = Objects.toString(e.getSQLState(), "");
        // 08004: the server wants a password and has none. 28: a wrong one. 3D, 3F: no such database or schema.
        if (Stream.of("08004", "28", "3D", "3F", "42501").anyMatch(state::startsWith)) {
            return Fault.SETTINGS;
        }
        // 08: the connection. 40: a deadlock. 57P: a shutdown. 23505: a race for the first head, lost to another.
        boolean passing =
                Stream.of("08", "40", "57P", "53300", "25P03", "23505").anyMatch(state::startsWith);
        return passing ? Fault.PASSING : Fault.OTHER;
    }
}
