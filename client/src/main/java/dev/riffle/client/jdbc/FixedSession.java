package dev.riffle.client.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The state of a session, which never changes here: no catalog or schema, read-only, and the latest snapshot each time. */
interface FixedSession extends Connection {
    void checkOpen() throws SQLException;

    @Override
    default String nativeSQL(String sql) throws SQLException {
        checkOpen();
        return sql;
    }

    @Override
    default void setReadOnly(boolean hint) throws SQLException {
        checkOpen();
    }

    @Override
    default boolean isReadOnly() throws SQLException {
        checkOpen();
        return true;
    }

    @Override
    default void setCatalog(String catalog) throws SQLException {
        checkOpen();
    }

    @Override
    default @Nullable String getCatalog() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    default void setSchema(String schema) throws SQLException {
        checkOpen();
    }

    @Override
    default @Nullable String getSchema() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    default void setTransactionIsolation(int level) throws SQLException {
        checkOpen();
        if (level != TRANSACTION_READ_COMMITTED && level != TRANSACTION_READ_UNCOMMITTED) {
            throw Failures.unsupported("Each statement reads the latest snapshot, so any isolation but READ COMMITTED");
        }
    }

    @Override
    default int getTransactionIsolation() throws SQLException {
        checkOpen();
        return TRANSACTION_READ_COMMITTED;
    }

    @Override
    default void setHoldability(int holdability) throws SQLException {
        checkOpen();
        if (holdability != ResultSet.HOLD_CURSORS_OVER_COMMIT) {
            throw Failures.unsupported("Closing results at a commit");
        }
    }

    @Override
    default int getHoldability() throws SQLException {
        checkOpen();
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    default @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    default void clearWarnings() throws SQLException {
        checkOpen();
    }

    @Override
    default Map<String, Class<?>> getTypeMap() throws SQLException {
        checkOpen();
        return new HashMap<>();
    }

    @Override
    default void setTypeMap(Map<String, Class<?>> types) throws SQLException {
        checkOpen();
        if (!types.isEmpty()) {
            throw Failures.unsupported("A type map");
        }
    }

    /** The standard lets a driver pass over names that it does not know, and this one knows none. */
    @Override
    default void setClientInfo(String name, String value) {}

    @Override
    default void setClientInfo(Properties properties) {}

    @Override
    default @Nullable String getClientInfo(String name) throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    default Properties getClientInfo() throws SQLException {
        checkOpen();
        return new Properties();
    }

    @Override
    default void setNetworkTimeout(Executor executor, int millis) throws SQLException {
        throw Failures.unsupported("setNetworkTimeout (use setQueryTimeout)");
    }

    @Override
    default int getNetworkTimeout() throws SQLException {
        checkOpen();
        return 0;
    }
}
