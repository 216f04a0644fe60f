package dev.riffle.client.jdbc;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.store.StoreUnavailableException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLNonTransientException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientConnectionException;

/** Every exception of the driver, with the subclass and the SQLSTATE by which pools and frameworks tell them apart. */
final class Failures {
    private Failures() {}

    static SQLFeatureNotSupportedException unsupported(String what) {
        return new SQLFeatureNotSupportedException(what + " is not supported by Riffle's driver", "0A000");
    }

    static SQLException readOnly() {
        return new SQLFeatureNotSupportedException(
                "Riffle's driver only reads; rows reach a synopsis through its job", "0A000");
    }

    static SQLException misuse(String message) {
        return new SQLNonTransientException(message, "HY000");
    }

    static SQLException closed(String what) {
        return misuse("The " + what + " is closed");
    }

    static SQLException connectionClosed() {
        return new SQLNonTransientConnectionException("The connection is closed", "08003");
    }

    static SQLException outOfRange(String message) {
        return new SQLDataException(message, "22003");
    }

    static SQLException notConvertible(String message) {
        return new SQLDataException(message, "22018");
    }

    static SQLException cancelled() {
        return new SQLException("The query was cancelled", "57014");
    }

    static SQLException timedOut(int seconds) {
        return new SQLTimeoutException("The query was stopped at its timeout of " + seconds + " s", "57014");
    }

    static SQLException cannotConnect(RiffleException cause) {
        return cause instanceof StoreUnavailableException
                ? new SQLTransientConnectionException(cause.getMessage(), "08001", cause)
                : new SQLNonTransientConnectionException(cause.getMessage(), "08001", cause);
    }

    static SQLException of(Throwable cause) {
        if (cause instanceof StoreUnavailableException) {
            return new SQLTransientConnectionException(cause.getMessage(), "08006", cause);
        }
        if (cause instanceof InvalidInputException) {
            return new SQLSyntaxErrorException(cause.getMessage(), "42000", cause);
        }
        return new SQLException(
                cause instanceof RiffleException ? cause.getMessage() : cause.toString(), "HY000", cause);
    }

    /** Checks a position that counts from 1, and gives it counted from 0. */
    static int index(int position, int count, String what) throws SQLException {
        if (position < 1 || position > count) {
            throw new SQLNonTransientException(
                    "There is no " + what + " " + position
                            + (count == 0 ? "; there are none" : "; expected 1 to " + count),
                    "07009");
        }
        return position - 1;
    }

    static void checkNotNegative(long value, String what) throws SQLException {
        if (value < 0) {
            throw misuse("The " + what + " is " + value + "; expected 0 or more");
        }
    }
}
