package dev.riffle.client.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;

/** An object of the driver that wraps nothing but itself. */
interface PlainWrapper extends Wrapper {
    @Override
    default <T> T unwrap(Class<T> type) throws SQLException {
        if (!isWrapperFor(type)) {
            throw Failures.misuse("This is not a " + type.getName());
        }
        return type.cast(this);
    }

    @Override
    default boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
