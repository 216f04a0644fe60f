package dev.riffle.store;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Runs transactions, and runs them again after a passing fault. A commit's outcome can be lost with its connection, so
 * all work must be safe to repeat.
 */
abstract class Database implements AutoCloseable {
    /** Enough to replace a connection that was dropped while idle, whatever the patience. */
    private static final int MIN_ATTEMPTS = 3;

    private static final long FIRST_PAUSE_MILLIS = 50;
    private static final long LONGEST_PAUSE_MILLIS = 2000;

    private final Duration patience;
    private volatile boolean closed;

    /** The statements of a transaction. */
    interface Work<T> {
        T run(Sql sql) throws SQLException;
    }

    private Database(Duration patience) {
        this.patience = patience;
    }

    /** Keeps one connection, on which threads take turns. */
    static Database at(String url, boolean writer, Duration patience) {
        return new Direct(new StoreUrl(url), writer, patience);
    }

    /** The same for a reader, with further settings for the driver. */
    static Database at(String url, Map<String, String> settings) {
        return new Direct(new StoreUrl(url, settings), false, Duration.ZERO);
    }

    /** Borrows a connection for each transaction. */
    static Database of(DataSource source) {
        return new Borrowed(source);
    }

    final <T> T read(Work<T> work) {
        return retry(sql -> transact(sql, false, work));
    }

    /** For work of one statement, which needs no transaction and so saves two round trips. */
    final <T> T glance(Work<T> work) {
        return retry(work);
    }

    final <T> T write(Work<T> work) {
        return retry(sql -> transact(sql, true, work));
    }

    @Override
    public void close() {
        closed = true;
    }

    abstract <T> T withConnection(Work<T> work) throws SQLException;

    abstract Dialect.Fault fault(SQLException e);

    private <T> T retry(Work<T> work) {
        long start = System.nanoTime();
        long pause = FIRST_PAUSE_MILLIS;
        for (int attempt = 1; ; attempt++) {
            if (closed) {
                throw new IllegalStateException("The connection to the store " + this + " is closed");
            }
            long attemptStart = System.nanoTime();
            try {
                return withConnection(work);
            } catch (SQLException e) {
                long now = System.nanoTime();
                // An attempt that ran into a timeout has tried the caller's patience already.
                boolean again = now - start < patience.toNanos()
                        || (attempt < MIN_ATTEMPTS
                                && Duration.ofNanos(now - attemptStart).toSeconds() < 2);
                if (fault(e) != Dialect.Fault.PASSING || !again) {
                    throw explain(e);
                }
            }
            sleep(pause);
            pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
        }
    }

    static String reason(SQLException e) {
        return String.valueOf(cause(e).getMessage()).lines().findFirst().orElse("");
    }

    /** A failed batch quotes its whole statement, with the payload; the reason is in the next exception. */
    private static SQLException cause(SQLException e) {
        return e.getNextException() == null ? e : e.getNextException();
    }

    private RiffleException explain(SQLException e) {
        SQLException cause = cause(e);
        String reason = reason(e);
        return switch (fault(e)) {
            case PASSING -> new StoreUnavailableException("Cannot reach the store " + this + ": " + reason, cause);
            case SETTINGS ->
                new InvalidInputException(
                        "Cannot use the store " + this + ": " + reason + " (check its URL, credentials and rights)",
                        cause);
            case OTHER -> new RiffleException("The store " + this + " failed: " + reason, cause);
        };
    }

    private static <T> T transact(Sql sql, boolean write, Work<T> work) throws SQLException {
        for (String statement : sql.dialect().begin(write)) {
            sql.execute(statement);
        }
        boolean committed = false;
        try {
            T result = work.run(sql);
            sql.execute("COMMIT");
            committed = true;
            return result;
        } finally {
            if (!committed) {
                rollBack(sql);
            }
        }
    }

    private static void rollBack(Sql sql) {
        try {
            sql.execute("ROLLBACK");
        } catch (SQLException alreadyEnded) {
            // The database ended the transaction with the fault that the caller is about to see.
        }
    }

    private void sleep(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RiffleException("Interrupted while waiting for the store " + this, e);
        }
    }

    private static final class Direct extends Database {
        private final StoreUrl url;
        private final boolean writer;
        private final Lock turn = new ReentrantLock();
        private @Nullable Connection connection;

        Direct(StoreUrl url, boolean writer, Duration patience) {
            super(patience);
            this.url = url;
            this.writer = writer;
        }

        @Override
        <T> T withConnection(Work<T> work) throws SQLException {
            turn.lock();
            try {
                if (connection == null) {
                    connection = url.open(writer);
                }
                return work.run(new Sql(connection, url.dialect()));
            } catch (SQLException e) {
                disconnect();
                throw e;
            } finally {
                turn.unlock();
            }
        }

        @Override
        Dialect.Fault fault(SQLException e) {
            return url.dialect().fault(e);
        }

        @Override
        public void close() {
            super.close();
            turn.lock();
            try {
                disconnect();
            } finally {
                turn.unlock();
            }
        }

        @Override
        public String toString() {
            return url.toString();
        }

        private void disconnect() {
            try {
                if (connection != null) {
                    connection.close();
                }
            } catch (SQLException alreadyBroken) {
                // No transaction is open on it, so nothing is lost.
            } finally {
                connection = null;
            }
        }
    }

    private static final class Borrowed extends Database {
        private final DataSource source;
        private volatile @Nullable Dialect dialect;

        Borrowed(DataSource source) {
            super(Duration.ZERO);
            this.source = source;
        }

        @Override
        <T> T withConnection(Work<T> work) throws SQLException {
            try (Connection connection = source.getConnection()) {
                Dialect known = dialect;
                if (known == null) {
                    known = new StoreUrl(connection.getMetaData().getURL()).dialect();
                    dialect = known;
                }
                boolean autoCommit = connection.getAutoCommit();
                connection.setAutoCommit(true);
                try {
                    return work.run(new Sql(connection, known));
                } finally {
                    if (!autoCommit && !connection.isClosed()) {
                        connection.setAutoCommit(false);
                    }
                }
            }
        }

        @Override
        Dialect.Fault fault(SQLException e) {
            Dialect known = dialect;
            return known == null ? Dialect.Fault.OTHER : known.fault(e);
        }

        @Override
        public String toString() {
            return "behind " + source.getClass().getSimpleName();
        }
    }
}
