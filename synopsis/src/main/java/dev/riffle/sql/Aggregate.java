package dev.riffle.sql;

import dev.riffle.expression.Expression;
import dev.riffle.row.Type;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate call, over expressions of a row's columns.
 *
 * @param argument null for COUNT(*)
 * @param filter the FILTER clause, if any
 * @param fraction for PERCENTILE, in [0, 1] and counted from the low end
 * @param type long for counts; for SUM, double or decimal(38, the argument's scale); the argument's for MIN and MAX;
 *     else double
 */
public record Aggregate(
        Kind kind, @Nullable Expression argument, @Nullable Expression filter, double fraction, Type type) {
    /** The aggregate functions. MEDIAN is PERCENTILE at 0.5. */
    public enum Kind {
        COUNT,
        COUNT_DISTINCT,
        SUM,
        AVG,
        MIN,
        MAX,
        VAR_SAMP,
        VAR_POP,
        STDDEV_SAMP,
        STDDEV_POP,
        PERCENTILE
    }
}
