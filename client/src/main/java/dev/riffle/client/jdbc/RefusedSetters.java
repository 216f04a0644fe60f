package dev.riffle.client.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.util.Calendar;

/** The parameters of types that Riffle does not have. */
interface RefusedSetters extends PreparedStatement {
    @Override
    default void setArray(int parameter, Array value) throws SQLException {
        throw Failures.unsupported("setArray");
    }

    @Override
    default void setAsciiStream(int parameter, InputStream value, int length) throws SQLException {
        throw Failures.unsupported("setAsciiStream");
    }

    @Override
    default void setAsciiStream(int parameter, InputStream value, long length) throws SQLException {
        throw Failures.unsupported("setAsciiStream");
    }

    @Override
    default void setAsciiStream(int parameter, InputStream value) throws SQLException {
        throw Failures.unsupported("setAsciiStream");
    }

    @Override
    default void setBinaryStream(int parameter, InputStream value, int length) throws SQLException {
        throw Failures.unsupported("setBinaryStream");
    }

    @Override
    default void setBinaryStream(int parameter, InputStream value, long length) throws SQLException {
        throw Failures.unsupported("setBinaryStream");
    }

    @Override
    default void setBinaryStream(int parameter, InputStream value) throws SQLException {
        throw Failures.unsupported("setBinaryStream");
    }

    @Override
    default void setBlob(int parameter, Blob value) throws SQLException {
        throw Failures.unsupported("setBlob");
    }

    @Override
    default void setBlob(int parameter, InputStream value, long length) throws SQLException {
        throw Failures.unsupported("setBlob");
    }

    @Override
    default void setBlob(int parameter, InputStream value) throws SQLException {
        throw Failures.unsupported("setBlob");
    }

    @Override
    default void setBytes(int parameter, byte[] value) throws SQLException {
        throw Failures.unsupported("setBytes");
    }

    @Override
    default void setCharacterStream(int parameter, Reader value, int length) throws SQLException {
        throw Failures.unsupported("setCharacterStream");
    }

    @Override
    default void setCharacterStream(int parameter, Reader value, long length) throws SQLException {
        throw Failures.unsupported("setCharacterStream");
    }

    @Override
    default void setCharacterStream(int parameter, Reader value) throws SQLException {
        throw Failures.unsupported("setCharacterStream");
    }

    @Override
    default void setClob(int parameter, Clob value) throws SQLException {
        throw Failures.unsupported("setClob");
    }

    @Override
    default void setClob(int parameter, Reader value, long length) throws SQLException {
        throw Failures.unsupported("setClob");
    }

    @Override
    default void setClob(int parameter, Reader value) throws SQLException {
        throw Failures.unsupported("setClob");
    }

    @Override
    default void setNCharacterStream(int parameter, Reader value, long length) throws SQLException {
        throw Failures.unsupported("setNCharacterStream");
    }

    @Override
    default void setNCharacterStream(int parameter, Reader value) throws SQLException {
        throw Failures.unsupported("setNCharacterStream");
    }

    @Override
    default void setNClob(int parameter, NClob value) throws SQLException {
        throw Failures.unsupported("setNClob");
    }

    @Override
    default void setNClob(int parameter, Reader value, long length) throws SQLException {
        throw Failures.unsupported("setNClob");
    }

    @Override
    default void setNClob(int parameter, Reader value) throws SQLException {
        throw Failures.unsupported("setNClob");
    }

    @Override
    default void setRef(int parameter, Ref value) throws SQLException {
        throw Failures.unsupported("setRef");
    }

    @Override
    default void setRowId(int parameter, RowId value) throws SQLException {
        throw Failures.unsupported("setRowId");
    }

    @Override
    default void setSQLXML(int parameter, SQLXML value) throws SQLException {
        throw Failures.unsupported("setSQLXML");
    }

    @Override
    default void setTime(int parameter, Time value) throws SQLException {
        throw Failures.unsupported("setTime");
    }

    @Override
    default void setTime(int parameter, Time value, Calendar calendar) throws SQLException {
        throw Failures.unsupported("setTime");
    }

    @Override
    default void setURL(int parameter, URL value) throws SQLException {
        throw Failures.unsupported("setURL");
    }

    @Deprecated
    @Override
    default void setUnicodeStream(int parameter, InputStream value, int length) throws SQLException {
        throw Failures.unsupported("setUnicodeStream");
    }
}
