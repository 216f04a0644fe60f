package dev.riffle.client.jdbc;

import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.sql.Types;

/** A statement's parameters, which have no type until a value gives them one. */
record UntypedParameters(int count) implements ParameterMetaData, PlainWrapper {
    @Override
    public int getParameterCount() {
        return count;
    }

    @Override
    public int isNullable(int parameter) throws SQLException {
        return of(parameter, parameterNullable);
    }

    @Override
    public boolean isSigned(int parameter) throws SQLException {
        return of(parameter, true);
    }

    @Override
    public int getPrecision(int parameter) throws SQLException {
        return of(parameter, 0);
    }

    @Override
    public int getScale(int parameter) throws SQLException {
        return of(parameter, 0);
    }

    @Override
    public int getParameterType(int parameter) throws SQLException {
        return of(parameter, Types.OTHER);
    }

    @Override
    public String getParameterTypeName(int parameter) throws SQLException {
        return of(parameter, "UNKNOWN");
    }

    @Override
    public String getParameterClassName(int parameter) throws SQLException {
        return of(parameter, Object.class.getName());
    }

    @Override
    public int getParameterMode(int parameter) throws SQLException {
        return of(parameter, parameterModeIn);
    }

    private <T> T of(int parameter, T answer) throws SQLException {
        Failures.index(parameter, count, "parameter");
        return answer;
    }
}
