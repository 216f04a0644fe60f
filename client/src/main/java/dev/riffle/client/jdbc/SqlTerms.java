package dev.riffle.client.jdbc;

import dev.riffle.sql.Limits;

/** The words and the limits of Riffle's SQL. */
abstract class SqlTerms extends DriverTraits {
    /** JDBC asks for the functions of its escape syntax, which this driver does not take. */
    private static final String NO_ESCAPES = "";

    private static final int NO_LIMIT = 0;

    @Override
    public String getIdentifierQuoteString() {
        return "\"";
    }

    @Override
    public String getSQLKeywords() {
        return "BEHAVIOR,CONFIDENCE,ERROR,EXPLAIN,ILIKE,LIMIT";
    }

    @Override
    public String getNumericFunctions() {
        return NO_ESCAPES;
    }

    @Override
    public String getStringFunctions() {
        return NO_ESCAPES;
    }

    @Override
    public String getSystemFunctions() {
        return NO_ESCAPES;
    }

    @Override
    public String getTimeDateFunctions() {
        return NO_ESCAPES;
    }

    @Override
    public String getSearchStringEscape() {
        return "\\";
    }

    @Override
    public String getExtraNameCharacters() {
        return "";
    }

    @Override
    public String getSchemaTerm() {
        return "schema";
    }

    @Override
    public String getProcedureTerm() {
        return "procedure";
    }

    @Override
    public String getCatalogTerm() {
        return "catalog";
    }

    @Override
    public String getCatalogSeparator() {
        return ".";
    }

    @Override
    public int getMaxBinaryLiteralLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxCatalogNameLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxCharLiteralLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxColumnNameLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxColumnsInGroupBy() {
        return Limits.MAX_KEYS;
    }

    @Override
    public int getMaxColumnsInIndex() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxColumnsInOrderBy() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxColumnsInSelect() {
        return Limits.MAX_OUTPUTS;
    }

    @Override
    public int getMaxColumnsInTable() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxConnections() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxCursorNameLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxIndexLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxProcedureNameLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxRowSize() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxSchemaNameLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxStatementLength() {
        return Limits.MAX_LENGTH;
    }

    @Override
    public int getMaxStatements() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxTableNameLength() {
        return NO_LIMIT;
    }

    @Override
    public int getMaxTablesInSelect() {
        return 1;
    }

    @Override
    public int getMaxUserNameLength() {
        return NO_LIMIT;
    }
}
