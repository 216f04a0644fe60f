package dev.riffle.client.jdbc;

import java.io.InputStream;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.util.Calendar;

/** The getters of types that Riffle does not have. */
interface RefusedGetters extends ResultSet {
    @Override
    default Array getArray(int column) throws SQLException {
        throw Failures.unsupported("getArray");
    }

    @Override
    default InputStream getAsciiStream(int column) throws SQLException {
        throw Failures.unsupported("getAsciiStream");
    }

    @Override
    default InputStream getBinaryStream(int column) throws SQLException {
        throw Failures.unsupported("getBinaryStream");
    }

    @Override
    default Blob getBlob(int column) throws SQLException {
        throw Failures.unsupported("getBlob");
    }

    @Override
    default byte[] getBytes(int column) throws SQLException {
        throw Failures.unsupported("getBytes");
    }

    @Override
    default Clob getClob(int column) throws SQLException {
        throw Failures.unsupported("getClob");
    }

    @Override
    default NClob getNClob(int column) throws SQLException {
        throw Failures.unsupported("getNClob");
    }

    @Override
    default Ref getRef(int column) throws SQLException {
        throw Failures.unsupported("getRef");
    }

    @Override
    default RowId getRowId(int column) throws SQLException {
        throw Failures.unsupported("getRowId");
    }

    @Override
    default SQLXML getSQLXML(int column) throws SQLException {
        throw Failures.unsupported("getSQLXML");
    }

    @Override
    default Time getTime(int column) throws SQLException {
        throw Failures.unsupported("getTime");
    }

    @Override
    default Time getTime(int column, Calendar calendar) throws SQLException {
        throw Failures.unsupported("getTime");
    }

    @Override
    default URL getURL(int column) throws SQLException {
        throw Failures.unsupported("getURL");
    }

    @Deprecated
    @Override
    default InputStream getUnicodeStream(int column) throws SQLException {
        throw Failures.unsupported("getUnicodeStream");
    }

    @Deprecated
    @Override
    default BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        throw Failures.unsupported("getBigDecimal with a scale");
    }
}
