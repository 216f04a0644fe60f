package dev.riffle.client.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A statement's updates and batches, which a read-only driver refuses. */
interface RefusedWrites extends Statement {
    @Override
    default int executeUpdate(String sql) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default int executeUpdate(String sql, int keys) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default int executeUpdate(String sql, int[] keys) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default int executeUpdate(String sql, String[] keys) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default long executeLargeUpdate(String sql) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default boolean execute(String sql, int[] keys) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default boolean execute(String sql, String[] keys) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default void addBatch(String sql) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default void clearBatch() throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default int[] executeBatch() throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default long[] executeLargeBatch() throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default ResultSet getGeneratedKeys() throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default void setCursorName(String name) throws SQLException {
        throw Failures.readOnly();
    }
}
