package dev.riffle.client.jdbc;

import dev.riffle.RiffleException;
import dev.riffle.row.Schema;
import dev.riffle.sql.Query;
import dev.riffle.sql.Request;
import dev.riffle.sql.SqlParser;
import dev.riffle.sql.Target;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.SQLType;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement with parameters. Its values go to the SQL front end beside the text, never in it. */
final class RifflePreparedStatement extends RiffleStatement implements RefusedSetters {
    private final String sql;
    private final @Nullable Object[] values;
    private final BitSet given = new BitSet();

    RifflePreparedStatement(RiffleConnection connection, int resultType, String sql) {
        super(connection, resultType);
        this.sql = sql;
        this.values = new Object[SqlParser.parameters(sql)];
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        checkOpen();
        if (given.cardinality() < values.length) {
            throw new SQLNonTransientException("Parameter " + (given.nextClearBit(0) + 1) + " has no value", "07001");
        }
        return run(sql, Arrays.asList(values.clone()));
    }

    @Override
    public ResultSet executeQuery(@Nullable String other) throws SQLException {
        throw Failures.misuse("A prepared statement runs only the SQL that it was prepared with");
    }

    @Override
    public boolean execute() throws SQLException {
        executeQuery();
        return true;
    }

    @Override
    public int executeUpdate() throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        throw Failures.readOnly();
    }

    @Override
    public void addBatch() throws SQLException {
        throw Failures.readOnly();
    }

    /** Null while a parameter has no value, since the types of the columns can depend on it. */
    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        if (given.cardinality() < values.length) {
            return null;
        }
        Map<String, Schema> schemas = getConnection().schemas();
        Request request = new Request(sql, Arrays.asList(values), Target.DEFAULT);
        try {
            String table = SqlParser.table(request);
            Schema schema = schemas.get(table);
            Query query = schema == null ? null : SqlParser.query(request, table, schema, Instant.now());
            return query == null || query.explain()
                    ? null
                    : new ResultColumns(
                            query.outputs().stream().map(Query.Output::name).toList(),
                            query.outputs().stream()
                                    .map(output -> output.expression().type())
                                    .toList());
        } catch (RiffleException e) {
            throw Failures.of(e);
        }
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        return new UntypedParameters(values.length);
    }

    @Override
    public void clearParameters() throws SQLException {
        checkOpen();
        given.clear();
        Arrays.fill(values, null);
    }

    @Override
    public void setNull(int parameter, int type) throws SQLException {
        set(parameter, null);
    }

    @Override
    public void setNull(int parameter, int type, String typeName) throws SQLException {
        set(parameter, null);
    }

    @Override
    public void setBoolean(int parameter, boolean value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setByte(int parameter, byte value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setShort(int parameter, short value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setInt(int parameter, int value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setLong(int parameter, long value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setFloat(int parameter, float value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setDouble(int parameter, double value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setBigDecimal(int parameter, @Nullable BigDecimal value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setString(int parameter, @Nullable String value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setNString(int parameter, @Nullable String value) throws SQLException {
        set(parameter, value);
    }

    @Override
    public void setDate(int parameter, @Nullable Date value) throws SQLException {
        setDate(parameter, value, null);
    }

    @Override
    public void setDate(int parameter, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        set(parameter, value == null ? null : LegacyTimes.fromDate(value, calendar));
    }

    @Override
    public void setTimestamp(int parameter, @Nullable Timestamp value) throws SQLException {
        setTimestamp(parameter, value, null);
    }

    @Override
    public void setTimestamp(int parameter, @Nullable Timestamp value, @Nullable Calendar calendar)
            throws SQLException {
        set(parameter, value == null ? null : LegacyTimes.fromTimestamp(value, calendar));
    }

    @Override
    public void setObject(int parameter, @Nullable Object value) throws SQLException {
        set(parameter, LegacyTimes.modernise(value));
    }

    @Override
    public void setObject(int parameter, @Nullable Object value, int type) throws SQLException {
        Object modern = LegacyTimes.modernise(value);
        set(parameter, modern == null ? null : Conversions.toJdbcType(modern, type));
    }

    /** Rounding to the scale would change the value, so it is bound as it is. */
    @Override
    public void setObject(int parameter, @Nullable Object value, int type, int scale) throws SQLException {
        setObject(parameter, value, type);
    }

    @Override
    public void setObject(int parameter, @Nullable Object value, SQLType type) throws SQLException {
        setObject(parameter, value, type.getVendorTypeNumber());
    }

    private void set(int parameter, @Nullable Object value) throws SQLException {
        checkOpen();
        int index = Failures.index(parameter, values.length, "parameter");
        values[index] = value;
        given.set(index);
    }
}
