package dev.riffle.client.jdbc;

import dev.riffle.row.Type;
import java.math.BigDecimal;
import java.sql.JDBCType;
import java.time.LocalDate;
import java.time.LocalDateTime;

/** How JDBC describes one of Riffle's types. The names are those that CAST takes. */
record JdbcType(JDBCType code, Class<?> javaClass, int precision, int scale, int displaySize) {
    /** Text has no limit, but tools make a column as wide as this says. */
    private static final int TEXT_WIDTH = 255;

    static JdbcType of(Type type) {
        return switch (type.kind()) {
            case STRING -> new JdbcType(JDBCType.VARCHAR, String.class, Integer.MAX_VALUE, 0, TEXT_WIDTH);
            case LONG -> new JdbcType(JDBCType.BIGINT, Long.class, 19, 0, 20);
            case DOUBLE -> new JdbcType(JDBCType.DOUBLE, Double.class, 17, 0, 24);
            case DECIMAL ->
                new JdbcType(JDBCType.DECIMAL, BigDecimal.class, type.precision(), type.scale(), type.precision() + 3);
            case BOOLEAN -> new JdbcType(JDBCType.BOOLEAN, Boolean.class, 1, 0, 5);
            case DATE -> new JdbcType(JDBCType.DATE, LocalDate.class, 10, 0, 10);
            case TIMESTAMP -> new JdbcType(JDBCType.TIMESTAMP, LocalDateTime.class, 26, 6, 26);
        };
    }

    int number() {
        return code.getVendorTypeNumber();
    }

    String name() {
        return code.getName();
    }
}
