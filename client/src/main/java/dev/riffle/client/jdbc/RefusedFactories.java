package dev.riffle.client.jdbc;

import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Struct;

/** What a connection would make for writes, procedures and large objects, all of which the driver refuses. */
interface RefusedFactories extends Connection {
    @Override
    default CallableStatement prepareCall(String sql) throws SQLException {
        throw Failures.unsupported("A stored procedure");
    }

    @Override
    default CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
        return prepareCall(sql);
    }

    @Override
    default CallableStatement prepareCall(String sql, int type, int concurrency, int holdability) throws SQLException {
        return prepareCall(sql);
    }

    @Override
    default PreparedStatement prepareStatement(String sql, int[] keys) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default PreparedStatement prepareStatement(String sql, String[] keys) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default Savepoint setSavepoint() throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default Savepoint setSavepoint(String name) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default void rollback(Savepoint savepoint) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default void releaseSavepoint(Savepoint savepoint) throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    default Clob createClob() throws SQLException {
        throw Failures.unsupported("createClob");
    }

    @Override
    default Blob createBlob() throws SQLException {
        throw Failures.unsupported("createBlob");
    }

    @Override
    default NClob createNClob() throws SQLException {
        throw Failures.unsupported("createNClob");
    }

    @Override
    default SQLXML createSQLXML() throws SQLException {
        throw Failures.unsupported("createSQLXML");
    }

    @Override
    default Array createArrayOf(String type, Object[] elements) throws SQLException {
        throw Failures.unsupported("createArrayOf");
    }

    @Override
    default Struct createStruct(String type, Object[] attributes) throws SQLException {
        throw Failures.unsupported("createStruct");
    }
}
