package dev.riffle.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as the tables show them. What could not be measured is a dash. */
public final class Figures {
    private Figures() {}

    /** A share as a percentage of two significant digits, without the sign. */
    public static String percent(double share) {
        return digits(100 * share, 2);
    }

    public static String digits(double value, int digits) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(digits)).toPlainString()
                : "-";
    }

    public static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** A median, with the two ends in either order. */
    public static String spread(double median, double one, double other) {
        return digits(median, 3) + " (" + digits(Math.min(one, other), 3) + "–" + digits(Math.max(one, other), 3) + ")";
    }

    public static String whole(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }
}
