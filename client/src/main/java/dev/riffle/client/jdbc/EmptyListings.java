package dev.riffle.client.jdbc;

import java.sql.ResultSet;

/** What a store has none of. Tools ask for all of it, and expect an empty table with the standard's columns. */
abstract class EmptyListings extends SqlTerms {
    private static final String ROW_COLUMNS =
            "#SCOPE COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE #BUFFER_LENGTH #DECIMAL_DIGITS #PSEUDO_COLUMN";
    private static final String FOREIGN_KEYS =
            "PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM"
                    + " FKTABLE_NAME FKCOLUMN_NAME #KEY_SEQ #UPDATE_RULE #DELETE_RULE FK_NAME PK_NAME #DEFERRABILITY";
    private static final String PARAMETERS =
            "COLUMN_NAME #COLUMN_TYPE #DATA_TYPE TYPE_NAME #PRECISION #LENGTH #SCALE #RADIX #NULLABLE REMARKS";

    @Override
    public ResultSet getAttributes(String catalog, String schema, String type, String attribute) {
        return new Listing(
                        "TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME #DATA_TYPE ATTR_TYPE_NAME #ATTR_SIZE #DECIMAL_DIGITS #NUM_PREC_RADIX"
                                + " #NULLABLE REMARKS ATTR_DEF #SQL_DATA_TYPE #SQL_DATETIME_SUB #CHAR_OCTET_LENGTH"
                                + " #ORDINAL_POSITION IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE #SOURCE_DATA_TYPE")
                .result();
    }

    @Override
    public ResultSet getBestRowIdentifier(String catalog, String schema, String table, int scope, boolean nullable) {
        return new Listing(ROW_COLUMNS).result();
    }

    @Override
    public ResultSet getVersionColumns(String catalog, String schema, String table) {
        return new Listing(ROW_COLUMNS).result();
    }

    @Override
    public ResultSet getCatalogs() {
        return new Listing("TABLE_CAT").result();
    }

    @Override
    public ResultSet getSchemas() {
        return new Listing("TABLE_SCHEM TABLE_CATALOG").result();
    }

    @Override
    public ResultSet getSchemas(String catalog, String schema) {
        return new Listing("TABLE_SCHEM TABLE_CATALOG").result();
    }

    @Override
    public ResultSet getClientInfoProperties() {
        return new Listing("NAME #MAX_LEN DEFAULT_VALUE DESCRIPTION").result();
    }

    @Override
    public ResultSet getColumnPrivileges(String catalog, String schema, String table, String column) {
        return new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE")
                .result();
    }

    @Override
    public ResultSet getTablePrivileges(String catalog, String schema, String table) {
        return new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE").result();
    }

    @Override
    public ResultSet getPrimaryKeys(String catalog, String schema, String table) {
        return new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #KEY_SEQ PK_NAME").result();
    }

    @Override
    public ResultSet getImportedKeys(String catalog, String schema, String table) {
        return new Listing(FOREIGN_KEYS).result();
    }

    @Override
    public ResultSet getExportedKeys(String catalog, String schema, String table) {
        return new Listing(FOREIGN_KEYS).result();
    }

    @Override
    public ResultSet getCrossReference(
            String parentCatalog, String parentSchema, String parent, String catalog, String schema, String table) {
        return new Listing(FOREIGN_KEYS).result();
    }

    @Override
    public ResultSet getIndexInfo(String catalog, String schema, String table, boolean unique, boolean approximate) {
        return new Listing(
                        "TABLE_CAT TABLE_SCHEM TABLE_NAME ?NON_UNIQUE INDEX_QUALIFIER INDEX_NAME #TYPE #ORDINAL_POSITION"
                                + " COLUMN_NAME ASC_OR_DESC #CARDINALITY #PAGES FILTER_CONDITION")
                .result();
    }

    @Override
    public ResultSet getPseudoColumns(String catalog, String schema, String table, String column) {
        return new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #DATA_TYPE #COLUMN_SIZE #DECIMAL_DIGITS"
                        + " #NUM_PREC_RADIX COLUMN_USAGE REMARKS #CHAR_OCTET_LENGTH IS_NULLABLE")
                .result();
    }

    @Override
    public ResultSet getFunctions(String catalog, String schema, String function) {
        return new Listing("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS #FUNCTION_TYPE SPECIFIC_NAME").result();
    }

    @Override
    public ResultSet getFunctionColumns(String catalog, String schema, String function, String column) {
        return new Listing("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME " + PARAMETERS
                        + " #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE SPECIFIC_NAME")
                .result();
    }

    @Override
    public ResultSet getProcedures(String catalog, String schema, String procedure) {
        return new Listing("PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME RESERVED1 RESERVED2 RESERVED3 REMARKS"
                        + " #PROCEDURE_TYPE SPECIFIC_NAME")
                .result();
    }

    @Override
    public ResultSet getProcedureColumns(String catalog, String schema, String procedure, String column) {
        return new Listing("PROCEDURE_CAT PROCEDURE_SCHEM PROCEDURE_NAME " + PARAMETERS
                        + " COLUMN_DEF #SQL_DATA_TYPE #SQL_DATETIME_SUB #CHAR_OCTET_LENGTH"
                        + " #ORDINAL_POSITION IS_NULLABLE SPECIFIC_NAME")
                .result();
    }

    @Override
    public ResultSet getSuperTables(String catalog, String schema, String table) {
        return new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME").result();
    }

    @Override
    public ResultSet getSuperTypes(String catalog, String schema, String type) {
        return new Listing("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME").result();
    }

    @Override
    public ResultSet getUDTs(String catalog, String schema, String type, int[] types) {
        return new Listing("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME #DATA_TYPE REMARKS #BASE_TYPE").result();
    }
}
