package dev.riffle.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** What differs between databases. All other SQL of the store is common to them. */
interface Dialect {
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

    /** The URL as the driver takes it. */
    default String driverUrl(String url) {
        return url;
    }

    /** Checks the URL, and gives the driver's settings. Only a writer may create anything. */
    Properties prepare(String url, boolean writer);

    /** Run on each connection that the store opens itself. */
    void setUp(Connection connection, String url, boolean writer) throws SQLException;

    /** Starts a transaction; one that only reads sees a single state of the database throughout. */
    List<String> begin(boolean write);

    /** Makes other migrations wait until what this one does is visible to them. */
    <T> T withSchemaLock(Sql sql, Database.Work<T> migration) throws SQLException;

    /** An expression for the milliseconds since 1970, whatever the session's zone and the transaction's age. */
    String nowMillis();

    /** Ends a SELECT whose rows other writers must wait for. */
    String forUpdate();

    /** A query with a row if the table named by its parameter exists. */
    String findTable();

    /** Runs a statement of a migration, in which {bytes} and {text} stand for types without a limit on their length. */
    void define(Sql sql, String statement) throws SQLException;

    /** Throws if the server would not take a statement with a value of this size. */
    default void requireRoom(Sql sql, long bytes) throws SQLException {}

    /** Whether its text columns take every character. */
    default boolean holdsUnicode(Connection connection) throws SQLException {
        return true;
    }

    Fault fault(SQLException e);

    static Optional<Dialect> of(String url) {
        return Stream.of(
                        new SqliteDialect(),
                        new PostgresDialect(),
                        new MySqlDialect("jdbc:mariadb:"),
                        new MySqlDialect("jdbc:mysql:"))
                .filter(dialect -> url.startsWith(dialect.urlPrefix()))
                .findFirst();
    }
}
