package dev.riffle.client.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A position among rows that are all in memory. */
abstract class RowCursor implements ResultSet {
    private final int type;
    private final List<List<@Nullable Object>> rows;
    /** 0 is before the first row, and one more than their number after the last. */
    private int position;

    private int fetchSize;
    private volatile boolean closed;

    RowCursor(int type, List<List<@Nullable Object>> rows) {
        this.type = type;
        this.rows = rows;
    }

    final List<@Nullable Object> row() throws SQLException {
        if (getRow() == 0) {
            throw new SQLNonTransientException(
                    "The result is not on a row; call next, and check what it returns", "24000");
        }
        return rows.get(position - 1);
    }

    final void checkOpen() throws SQLException {
        if (closed) {
            throw Failures.closed("result");
        }
    }

    /** Closes the result without telling its statement. */
    final void discard() {
        closed = true;
    }

    @Override
    public final boolean isClosed() {
        return closed;
    }

    @Override
    public final boolean next() throws SQLException {
        return moveTo(position + 1L);
    }

    @Override
    public final boolean previous() throws SQLException {
        return relative(-1);
    }

    @Override
    public final boolean first() throws SQLException {
        return absolute(1);
    }

    @Override
    public final boolean last() throws SQLException {
        return absolute(-1);
    }

    @Override
    public final void beforeFirst() throws SQLException {
        absolute(0);
    }

    @Override
    public final void afterLast() throws SQLException {
        absolute(Integer.MAX_VALUE);
    }

    @Override
    public final boolean absolute(int row) throws SQLException {
        return scrollTo(row >= 0 ? row : rows.size() + 1L + row);
    }

    @Override
    public final boolean relative(int steps) throws SQLException {
        return scrollTo((long) position + steps);
    }

    @Override
    public final int getRow() throws SQLException {
        checkOpen();
        return position > rows.size() ? 0 : position;
    }

    @Override
    public final boolean isBeforeFirst() throws SQLException {
        return isAt(0);
    }

    @Override
    public final boolean isFirst() throws SQLException {
        return isAt(1);
    }

    @Override
    public final boolean isLast() throws SQLException {
        return isAt(rows.size());
    }

    @Override
    public final boolean isAfterLast() throws SQLException {
        return isAt(rows.size() + 1);
    }

    @Override
    public final int getType() {
        return type;
    }

    @Override
    public final int getConcurrency() {
        return CONCUR_READ_ONLY;
    }

    @Override
    public final int getHoldability() {
        return HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public final int getFetchDirection() {
        return FETCH_FORWARD;
    }

    @Override
    public final void setFetchDirection(int hint) throws SQLException {
        checkOpen();
    }

    @Override
    public final int getFetchSize() {
        return fetchSize;
    }

    @Override
    public final void setFetchSize(int hint) throws SQLException {
        Failures.checkNotNegative(hint, "fetch size");
        fetchSize = hint;
    }

    @Override
    public final boolean rowUpdated() {
        return false;
    }

    @Override
    public final boolean rowInserted() {
        return false;
    }

    @Override
    public final boolean rowDeleted() {
        return false;
    }

    @Override
    public final String getCursorName() throws SQLException {
        throw Failures.unsupported("A named cursor");
    }

    private boolean isAt(int row) throws SQLException {
        checkOpen();
        return !rows.isEmpty() && position == row;
    }

    private boolean scrollTo(long row) throws SQLException {
        if (type == TYPE_FORWARD_ONLY) {
            throw Failures.misuse("This result only goes forward; create its statement with TYPE_SCROLL_INSENSITIVE");
        }
        return moveTo(row);
    }

    private boolean moveTo(long row) throws SQLException {
        position = (int) Math.max(0, Math.min(rows.size() + 1L, row));
        return getRow() != 0;
    }
}
