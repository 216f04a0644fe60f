package dev.riffle.store;

import dev.riffle.InvalidInputException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;

/** MariaDB and MySQL with InnoDB, both through MariaDB's driver. The tables live in the URL's database. */
record MySqlDialect(String urlPrefix) implements Dialect {
    private static final int TABLE_EXISTS = 1050;
    private static final int INDEX_EXISTS = 1061;

    /** No right to the database, the table or a column; a refused host or login; no database, or an unknown one. */
    private static final Set<Integer> SETTINGS = Set.of(1044, 1142, 1143, 1130, 1045, 1698, 1046, 1049);

    /**
     * Too many connections; a shutdown; a lost race for the first head; a lock timeout; a server that is read-only
     * during a failover; a killed statement or connection; a table that is newer than the transaction; a full disk.
     */
    private static final Set<Integer> PASSING =
            Set.of(1040, 1203, 1053, 1062, 1205, 1290, 1836, 1317, 1927, 4031, 1412, 1021, 1114);

    /** For all of a statement but its largest value. */
    private static final int STATEMENT_BYTES = 16 << 10;

    @Override
    public String driverClass() {
        return "org.mariadb.jdbc.Driver";
    }

    /** Bulk statements would put a whole batch in one packet, and not tell how many rows each part changed. */
    @Override
    public String driverUrl(String url) {
        return "jdbc:mariadb:" + url.substring(urlPrefix.length()) + (url.contains("?") ? "&" : "?")
                + "useBulkStmts=false&useBulkStmtsForInserts=false&autocommit=true";
    }

    @Override
    public Properties prepare(String url, boolean writer) {
        // The URL overrides these. Without the timeouts, a server that has vanished is waited for without end.
        Properties settings = new Properties();
        settings.setProperty("connectTimeout", "8000");
        settings.setProperty("socketTimeout", "300000");
        settings.setProperty("allowLocalInfile", "false");
        return settings;
    }

    @Override
    public void setUp(Connection connection, String url, boolean writer) throws SQLException {
        // A lax mode would cut values short, or create tables without transactions. The timeout frees the head from a
        // writer whose machine died.
        if (writer) {
            new Sql(connection, this)
                    .execute("SET SESSION sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', wait_timeout = 120");
        }
    }

    @Override
    public List<String> begin(boolean write) {
        return write
                ? List.of("SET TRANSACTION ISOLATION LEVEL READ COMMITTED", "START TRANSACTION")
                : List.of("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ", "START TRANSACTION READ ONLY");
    }

    /** DDL ends the transaction, so the lock is the session's. A failure closes the connection, which releases it. */
    @Override
    public <T> T withSchemaLock(Sql sql, Database.Work<T> migration) throws SQLException {
        if (sql.query("SELECT GET_LOCK('riffle_schema', 60)", row -> row.getInt(1))
                        .get(0)
                != 1) {
            throw new SQLTransientException("another writer is migrating the tables");
        }
        T result = migration.run(sql);
        sql.execute("COMMIT");
        sql.execute("DO RELEASE_LOCK('riffle_schema')");
        return result;
    }

    @Override
    public String nowMillis() {
        return "(TIMESTAMPDIFF(MICROSECOND, '1970-01-01 00:00:00', UTC_TIMESTAMP(3)) DIV 1000)";
    }

    @Override
    public String forUpdate() {
        return " FOR UPDATE";
    }

    @Override
    public String findTable() {
        return "SELECT 1 FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = ?";
    }

    @Override
    public void define(Sql sql, String statement) throws SQLException {
        boolean isTable = statement.startsWith("CREATE TABLE");
        // Group replication and sql_require_primary_key want a key on every table.
        String keyed = isTable && !statement.contains("PRIMARY KEY")
                ? statement.replaceFirst("\\)$", ", row_id BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY)")
                : statement;
        String options = isTable ? tableOptions(sql) : "";
        try {
            sql.execute(keyed.replace("{bytes}", "LONGBLOB").replace("{text}", "LONGTEXT") + options);
        } catch (SQLException e) {
            // What a migration did before it was cut off has stayed.
            if (e.getErrorCode() != TABLE_EXISTS && e.getErrorCode() != INDEX_EXISTS) {
                throw e;
            }
        }
    }

    /** The server would only drop the connection, which looks like an outage and would be waited out for ever. */
    @Override
    public void requireRoom(Sql sql, long bytes) throws SQLException {
        long allowed =
                sql.query("SELECT @@max_allowed_packet", row -> row.getLong(1)).get(0);
        // Escapes can double a value.
        long needed = 2 * bytes + STATEMENT_BYTES;
        if (needed > allowed) {
            throw new InvalidInputException(
                    "The store's max_allowed_packet is " + allowed + ", too small for a block of " + bytes
                            + " bytes. Raise it on the server to at least " + needed + ". Nothing is lost.");
        }
    }

    @Override
    public Fault fault(SQLException e) {
        String state = Objects.toString(e.getSQLState(), "");
        if (SETTINGS.contains(e.getErrorCode()) || state.startsWith("28")) {
            return Fault.SETTINGS;
        }
        // 08: the connection. 40: a deadlock. A batch hides its reason in its cause.
        boolean passing = PASSING.contains(e.getErrorCode())
                || state.startsWith("08")
                || state.startsWith("40")
                || e instanceof SQLTransientException
                || (e.getCause() instanceof SQLException cause && fault(cause) == Fault.PASSING);
        return passing ? Fault.PASSING : Fault.OTHER;
    }

    static String tableOptions(Sql sql) throws SQLException {
        return " ENGINE = InnoDB ROW_FORMAT = DYNAMIC CHARACTER SET utf8mb4 COLLATE " + exactCollation(sql);
    }

    /** The usual collations ignore case, accents or trailing spaces, and would take two files for one. */
    private static String exactCollation(Sql sql) throws SQLException {
        boolean mariaDb =
                sql.query("SELECT VERSION()", row -> row.getString(1)).get(0).contains("MariaDB");
        return mariaDb ? "utf8mb4_nopad_bin" : "utf8mb4_0900_bin";
    }
}
