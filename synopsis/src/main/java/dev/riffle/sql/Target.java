package dev.riffle.sql;

import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * The WITH clause: when to stop reading.
 *
 * @param error the greatest relative half-width wanted
 * @param rows the most sample rows to read
 * @param strict whether missing the error target fails the query
 */
public record Target(OptionalDouble error, OptionalLong rows, double confidence, boolean strict) {
    public static final Target DEFAULT = new Target(OptionalDouble.empty(), OptionalLong.empty(), 0.95, false);
}
