package dev.riffle.client.jdbc;

import dev.riffle.InvalidInputException;
import dev.riffle.expression.Like;
import dev.riffle.expression.LikePattern;
import dev.riffle.expression.Literal;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.RowIdLifetime;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lists a store's synopses as tables, with their columns. Its other sides are superclasses and not interfaces, because
 * SQLLine looks for methods by reflection and misses default ones.
 */
final class StoreMetaData extends EmptyListings implements PlainWrapper {
    private static final String TABLE = "TABLE";
    private static final int WIDEST_DECIMAL = 38;
    /** In the order of their JDBC numbers, as the standard asks. */
    private static final List<Type> TYPES = List.of(
            Type.LONG,
            Type.decimal(WIDEST_DECIMAL, WIDEST_DECIMAL),
            Type.DOUBLE,
            Type.STRING,
            Type.BOOLEAN,
            Type.DATE,
            Type.TIMESTAMP);

    private final RiffleConnection connection;
    private final Settings.Store store;

    StoreMetaData(RiffleConnection connection, Settings.Store store) {
        this.connection = connection;
        this.store = store;
    }

    @Override
    public ResultSet getTables(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, String @Nullable [] types)
            throws SQLException {
        Listing listing =
                new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME"
                        + " SELF_REFERENCING_COL_NAME REF_GENERATION");
        if (types == null || Arrays.stream(types).anyMatch(TABLE::equalsIgnoreCase)) {
            for (String name : tables(catalog, schema, table).keySet()) {
                listing.row()
                        .set("TABLE_NAME", name)
                        .set("TABLE_TYPE", TABLE)
                        .set("REMARKS", "A synopsis; it answers aggregates");
            }
        }
        return listing.result();
    }

    @Override
    public ResultSet getColumns(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, @Nullable String column)
            throws SQLException {
        Listing listing = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE"
                + " #BUFFER_LENGTH #DECIMAL_DIGITS #NUM_PREC_RADIX #NULLABLE REMARKS COLUMN_DEF #SQL_DATA_TYPE"
                + " #SQL_DATETIME_SUB #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA"
                + " SCOPE_TABLE #SOURCE_DATA_TYPE IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
        Predicate<String> wanted = matcher(column);
        tables(catalog, schema, table).forEach((name, columns) -> {
            for (int position = 0; position < columns.size(); position++) {
                JdbcType type = JdbcType.of(columns.type(position));
                if (wanted.test(columns.name(position))) {
                    listing.row()
                            .set("TABLE_NAME", name)
                            .set("COLUMN_NAME", columns.name(position))
                            .set("DATA_TYPE", type.number())
                            .set("TYPE_NAME", type.name())
                            .set("COLUMN_SIZE", type.precision())
                            .set("DECIMAL_DIGITS", type.scale())
                            .set("NUM_PREC_RADIX", 10)
                            .set("NULLABLE", columnNullable)
                            .set("ORDINAL_POSITION", position + 1)
                            .set("IS_NULLABLE", "YES")
                            .set("IS_AUTOINCREMENT", "NO")
                            .set("IS_GENERATEDCOLUMN", "NO");
                }
            }
        });
        return listing.result();
    }

    @Override
    public ResultSet getTableTypes() {
        return new Listing("TABLE_TYPE").row().set("TABLE_TYPE", TABLE).result();
    }

    @Override
    public ResultSet getTypeInfo() {
        Listing listing =
                new Listing("TYPE_NAME #DATA_TYPE #PRECISION LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS #NULLABLE"
                        + " ?CASE_SENSITIVE #SEARCHABLE ?UNSIGNED_ATTRIBUTE ?FIXED_PREC_SCALE ?AUTO_INCREMENT LOCAL_TYPE_NAME"
                        + " #MINIMUM_SCALE #MAXIMUM_SCALE #SQL_DATA_TYPE #SQL_DATETIME_SUB #NUM_PREC_RADIX");
        for (Type own : TYPES) {
            JdbcType type = JdbcType.of(own);
            String prefix = own.isTemporal() ? type.name() + " '" : own.isString() ? "'" : null;
            listing.row()
                    .set("TYPE_NAME", type.name())
                    .set("DATA_TYPE", type.number())
                    .set("PRECISION", type.precision())
                    .set("LITERAL_PREFIX", prefix)
                    .set("LITERAL_SUFFIX", prefix == null ? null : "'")
                    .set("NULLABLE", typeNullable)
                    .set("CASE_SENSITIVE", own.isString())
                    .set("SEARCHABLE", own.isString() ? typeSearchable : typePredBasic)
                    .set("UNSIGNED_ATTRIBUTE", false)
                    .set("FIXED_PREC_SCALE", false)
                    .set("AUTO_INCREMENT", false)
                    .set("MINIMUM_SCALE", 0)
                    .set("MAXIMUM_SCALE", type.scale())
                    .set("NUM_PREC_RADIX", 10);
        }
        return listing.result();
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    /** Without its parameters, which may hold a password. */
    @Override
    public String getURL() {
        return Settings.PREFIX + store.toString().substring("jdbc:".length());
    }

    @Override
    public String getUserName() {
        return Arrays.stream(store.url().split("[?&]", -1))
                .skip(1)
                .filter(parameter -> parameter.startsWith("user="))
                .map(parameter -> parameter.substring("user=".length()))
                .findFirst()
                .orElse(store.properties().getOrDefault("user", ""));
    }

    @Override
    public String getDatabaseProductName() {
        return "Riffle";
    }

    @Override
    public String getDatabaseProductVersion() {
        return RiffleDriver.VERSION;
    }

    @Override
    public int getDatabaseMajorVersion() {
        return getDriverMajorVersion();
    }

    @Override
    public int getDatabaseMinorVersion() {
        return getDriverMinorVersion();
    }

    @Override
    public String getDriverName() {
        return "Riffle JDBC driver";
    }

    @Override
    public String getDriverVersion() {
        return RiffleDriver.VERSION;
    }

    @Override
    public int getDriverMajorVersion() {
        return RiffleDriver.versionPart(0);
    }

    @Override
    public int getDriverMinorVersion() {
        return RiffleDriver.versionPart(1);
    }

    @Override
    public int getJDBCMajorVersion() {
        return 4;
    }

    @Override
    public int getJDBCMinorVersion() {
        return 2;
    }

    @Override
    public int getSQLStateType() {
        return sqlStateSQL;
    }

    @Override
    public int getDefaultTransactionIsolation() {
        return Connection.TRANSACTION_READ_COMMITTED;
    }

    @Override
    public int getResultSetHoldability() {
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public RowIdLifetime getRowIdLifetime() {
        return RowIdLifetime.ROWID_UNSUPPORTED;
    }

    private Map<String, Schema> tables(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        Map<String, Schema> tables = new LinkedHashMap<>(connection.schemas());
        boolean inNoSchema = matcher(catalog).test("") && matcher(schema).test("");
        tables.keySet().removeIf(matcher(table).and(any -> inNoSchema).negate());
        return tables;
    }

    /** Names match in any case, as they do in SQL. */
    private static Predicate<String> matcher(@Nullable String pattern) throws SQLException {
        try {
            LikePattern like = LikePattern.compile(pattern == null ? "%" : pattern, "\\", true);
            return name -> Boolean.TRUE.equals(new Like(Literal.of(name), like).evaluate(input -> null));
        } catch (InvalidInputException e) {
            throw Failures.of(e);
        }
    }
}
