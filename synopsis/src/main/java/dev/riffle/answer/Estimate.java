package dev.riffle.answer;

import org.jspecify.annotations.Nullable;

/**
 * An aggregate's value with its interval. Values are of the column's {@link Answer#types type}.
 *
 * @param value null for SQL's NULL
 * @param low the lower end of the interval, or null if that side has no bound
 * @param high the upper end of the interval, or null if that side has no bound
 * @param exact whether the value is what a database would return for the rows that the snapshot covers
 * @param support the number of matching sample rows behind the value; 0 if it comes from exact statistics alone
 */
public record Estimate(
        @Nullable Object value,
        @Nullable Object low,
        @Nullable Object high,
        boolean exact,
        long support) {
    /** The value of a numeric aggregate, or NaN for NULL. */
    public double doubleValue() {
        return value == null ? Double.NaN : ((Number) value).doubleValue();
    }

    /** The lower end for a numeric aggregate, or negative infinity. */
    public double doubleLow() {
        return low == null ? Double.NEGATIVE_INFINITY : ((Number) low).doubleValue();
    }

    /** The upper end for a numeric aggregate, or positive infinity. */
    public double doubleHigh() {
        return high == null ? Double.POSITIVE_INFINITY : ((Number) high).doubleValue();
    }

    /** Half the interval's width over the size of a numeric value: 0 if exact, infinite if it cannot be told. */
    public double relativeError() {
        double error = (doubleHigh() - doubleLow()) / 2 / Math.abs(doubleValue());
        return exact ? 0 : Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
    }
}
