package dev.riffle.client.jdbc;

import dev.riffle.RiffleException;
import dev.riffle.client.RiffleClient;
import dev.riffle.row.Schema;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A connection: its statements, and its share in a client. Commit and rollback have nothing to do. */
final class RiffleConnection implements FixedSession, RefusedFactories, PlainWrapper {
    private final Settings settings;
    private final SharedClient shared;
    private final RiffleClient client;
    private final Set<Statement> statements = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile boolean autoCommit = true;

    RiffleConnection(Settings settings) throws SQLException {
        this.settings = settings;
        try {
            shared = SharedClient.acquire(settings.store());
        } catch (RiffleException e) {
            throw Failures.cannotConnect(e);
        }
        client = settings.defaults().isEmpty()
                ? shared.client()
                : shared.client().withDefaults(settings.defaults());
    }

    RiffleClient client() {
        return client;
    }

    Map<String, Schema> schemas() throws SQLException {
        checkOpen();
        return new Call<>(client::schemas).run(0);
    }

    void forget(Statement statement) {
        statements.remove(statement);
    }

    @Override
    public void checkOpen() throws SQLException {
        if (closed.get()) {
            throw Failures.connectionClosed();
        }
    }

    @Override
    public Statement createStatement() throws SQLException {
        return createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
    }

    @Override
    public Statement createStatement(int type, int concurrency) throws SQLException {
        return createStatement(type, concurrency, getHoldability());
    }

    @Override
    public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        checkResults(type, concurrency, holdability);
        return remember(new RiffleStatement(this, type));
    }

    @Override
    public PreparedStatement prepareStatement(String sql) throws SQLException {
        return prepareStatement(sql, ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
    }

    /** A query makes no keys, so the wish for them changes nothing. */
    @Override
    public PreparedStatement prepareStatement(String sql, int keys) throws SQLException {
        return prepareStatement(sql);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency) throws SQLException {
        return prepareStatement(sql, type, concurrency, getHoldability());
    }

    @Override
    public PreparedStatement prepareStatement(@Nullable String sql, int type, int concurrency, int holdability)
            throws SQLException {
        checkResults(type, concurrency, holdability);
        if (sql == null) {
            throw Failures.misuse("The SQL is null");
        }
        return remember(new RifflePreparedStatement(this, type, sql));
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        checkOpen();
        return new StoreMetaData(this, settings.store());
    }

    @Override
    public void setAutoCommit(boolean autoCommit) throws SQLException {
        checkOpen();
        this.autoCommit = autoCommit;
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        checkOpen();
        return autoCommit;
    }

    @Override
    public void commit() throws SQLException {
        checkOpen();
    }

    @Override
    public void rollback() throws SQLException {
        checkOpen();
    }

    @Override
    public boolean isValid(int seconds) throws SQLException {
        Failures.checkNotNegative(seconds, "timeout");
        try {
            checkOpen();
            new Call<>(client::schemas).run(seconds);
            return true;
        } catch (SQLException unusable) {
            return false;
        }
    }

    @Override
    public void close() throws SQLException {
        abort(Runnable::run);
    }

    @Override
    public void abort(Executor executor) throws SQLException {
        if (closed.compareAndSet(false, true)) {
            for (Statement statement : statements) {
                statement.close();
            }
            executor.execute(shared::release);
        }
    }

    @Override
    public boolean isClosed() {
        return closed.get();
    }

    private <T extends Statement> T remember(T statement) {
        statements.add(statement);
        return statement;
    }

    private void checkResults(int type, int concurrency, int holdability) throws SQLException {
        setHoldability(holdability);
        if (concurrency != ResultSet.CONCUR_READ_ONLY) {
            throw Failures.readOnly();
        }
        if (!getMetaData().supportsResultSetType(type)) {
            throw Failures.unsupported("A result that follows changes");
        }
    }
}
