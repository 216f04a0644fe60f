package dev.riffle.client.jdbc;

import dev.riffle.row.Type;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.List;

/** The columns of a result. Each is computed, so none belongs to a table. */
record ResultColumns(List<String> labels, List<Type> types) implements ResultSetMetaData, PlainWrapper {
    /** The first column with this label, in any case. */
    int find(String label) throws SQLException {
        for (int column = 0; column < labels.size(); column++) {
            if (labels.get(column).equalsIgnoreCase(label)) {
                return column + 1;
            }
        }
        throw new SQLNonTransientException("There is no column '" + label + "'; expected one of " + labels, "42S22");
    }

    int index(int column) throws SQLException {
        return Failures.index(column, labels.size(), "column");
    }

    @Override
    public int getColumnCount() {
        return labels.size();
    }

    @Override
    public String getColumnLabel(int column) throws SQLException {
        return labels.get(index(column));
    }

    @Override
    public String getColumnName(int column) throws SQLException {
        return getColumnLabel(column);
    }

    @Override
    public int getColumnType(int column) throws SQLException {
        return type(column).number();
    }

    @Override
    public String getColumnTypeName(int column) throws SQLException {
        return type(column).name();
    }

    @Override
    public String getColumnClassName(int column) throws SQLException {
        return type(column).javaClass().getName();
    }

    @Override
    public int getPrecision(int column) throws SQLException {
        return type(column).precision();
    }

    @Override
    public int getScale(int column) throws SQLException {
        return type(column).scale();
    }

    @Override
    public int getColumnDisplaySize(int column) throws SQLException {
        return type(column).displaySize();
    }

    @Override
    public boolean isSigned(int column) throws SQLException {
        return types.get(index(column)).isNumeric();
    }

    @Override
    public boolean isCaseSensitive(int column) throws SQLException {
        return types.get(index(column)).isString();
    }

    @Override
    public int isNullable(int column) {
        return columnNullable;
    }

    @Override
    public boolean isAutoIncrement(int column) {
        return false;
    }

    @Override
    public boolean isSearchable(int column) {
        return true;
    }

    @Override
    public boolean isCurrency(int column) {
        return false;
    }

    @Override
    public boolean isReadOnly(int column) {
        return true;
    }

    @Override
    public boolean isWritable(int column) {
        return false;
    }

    @Override
    public boolean isDefinitelyWritable(int column) {
        return false;
    }

    @Override
    public String getTableName(int column) {
        return "";
    }

    @Override
    public String getSchemaName(int column) {
        return "";
    }

    @Override
    public String getCatalogName(int column) {
        return "";
    }

    private JdbcType type(int column) throws SQLException {
        return JdbcType.of(types.get(index(column)));
    }
}
