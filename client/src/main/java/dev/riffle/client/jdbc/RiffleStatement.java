package dev.riffle.client.jdbc;

import dev.riffle.answer.Answer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs queries and holds the latest result. Other threads may cancel or close it. */
class RiffleStatement extends StatementOptions implements RefusedWrites, PlainWrapper {
    private final RiffleConnection connection;
    private volatile boolean closed;
    private volatile @Nullable Call<Answer> running;
    private @Nullable AnswerResultSet result;
    private @Nullable SQLWarning warnings;

    RiffleStatement(RiffleConnection connection, int resultType) {
        super(resultType);
        this.connection = connection;
    }

    final ResultSet run(String sql, List<?> parameters) throws SQLException {
        Call<Answer> call = new Call<>(() -> connection.client().query(sql, parameters));
        // Before the check, so that a close from another thread either fails the check or finds the call.
        running = call;
        checkOpen();
        discardResult();
        warnings = null;
        Answer answer = call.run(getQueryTimeout());
        List<List<@Nullable Object>> rows = answer.rows();
        long limit = getLargeMaxRows();
        // Tools look for warnings in one place or the other, so both have them.
        warnings = AnswerResultSet.chain(answer.warnings());
        result = new AnswerResultSet(
                this,
                getResultSetType(),
                new ResultColumns(answer.columns(), answer.types()),
                limit > 0 && limit < rows.size() ? rows.subList(0, (int) limit) : rows,
                answer.warnings());
        running = null;
        return result;
    }

    /** The application has closed this result. */
    final void completed() throws SQLException {
        if (!closed && isCloseOnCompletion()) {
            close();
        }
    }

    @Override
    final void checkOpen() throws SQLException {
        if (closed) {
            throw Failures.closed("statement");
        }
    }

    @Override
    public ResultSet executeQuery(@Nullable String sql) throws SQLException {
        if (sql == null) {
            throw Failures.misuse("The SQL is null");
        }
        return run(sql, List.of());
    }

    @Override
    public final boolean execute(String sql) throws SQLException {
        executeQuery(sql);
        return true;
    }

    @Override
    public final boolean execute(String sql, int keys) throws SQLException {
        return execute(sql);
    }

    @Override
    public final @Nullable ResultSet getResultSet() throws SQLException {
        checkOpen();
        return result;
    }

    @Override
    public final int getUpdateCount() throws SQLException {
        checkOpen();
        return -1;
    }

    @Override
    public final long getLargeUpdateCount() throws SQLException {
        return getUpdateCount();
    }

    @Override
    public final boolean getMoreResults() throws SQLException {
        checkOpen();
        discardResult();
        return false;
    }

    @Override
    public final boolean getMoreResults(int current) throws SQLException {
        if (current == KEEP_CURRENT_RESULT) {
            throw Failures.unsupported("KEEP_CURRENT_RESULT");
        }
        return getMoreResults();
    }

    @Override
    public final @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return warnings;
    }

    @Override
    public final void clearWarnings() throws SQLException {
        checkOpen();
        warnings = null;
    }

    @Override
    public final RiffleConnection getConnection() throws SQLException {
        checkOpen();
        return connection;
    }

    @Override
    public final void cancel() throws SQLException {
        checkOpen();
        stop();
    }

    @Override
    public final void close() {
        closed = true;
        stop();
        discardResult();
        connection.forget(this);
    }

    @Override
    public final boolean isClosed() {
        return closed;
    }

    private void stop() {
        Call<Answer> call = running;
        if (call != null) {
            call.cancel();
        }
    }

    private void discardResult() {
        AnswerResultSet last = result;
        result = null;
        if (last != null) {
            last.discard();
        }
    }
}
