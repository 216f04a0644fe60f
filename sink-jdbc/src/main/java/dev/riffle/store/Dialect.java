package dev.riffle.store;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/** What differs between databases. All other SQL of the store is common to them. */
interface Dialect {
    List<Dialect> ALL = List.of(new SqliteDialect(), new PostgresDialect());

    /** What a failed statement means for the caller. */
    enum Fault {
        /** The same transaction may succeed on a new connection. */
        PASSING,
        /** The URL, the credentials or the rights are wrong. */
        SETTINGS,
        OTHER
    }

    String urlPrefix();

    String driverClass();

    /** Checks the URL, and gives the driver's settings. Only a writer may create anything. */
    Properties prepare(String url, boolean writer);

    /** Run on each connection that the store opens itself. */
    List<String> setUp(boolean writer);

    /** Starts a transaction; one that only reads sees a single state of the database throughout. */
    String begin(boolean write);

    /** Makes other migrations wait until this transaction ends. */
    void lockSchema(Sql sql) throws SQLException;

    /** Ends a SELECT whose rows other writers must wait for. */
    String forUpdate();

    /** A query with a row if the table named by its parameter exists. */
    String findTable();

    String bytesType();

    Fault fault(SQLException e);

    static Optional<Dialect> of(String url) {
        return ALL.stream()
                .filter(dialect -> url.startsWith(dialect.urlPrefix()))
                .findFirst();
    }
}
