package dev.riffle.expression;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Type;
import java.math.BigDecimal;

/** Checks and rounding that all numeric expressions share. */
final class Numbers {
    // The parser gives the nearest double to each power, which Math.pow does not promise.
    private static final double[] POWERS_OF_TEN = new double[39];

    static {
        for (int exponent = 0; exponent < POWERS_OF_TEN.length; exponent++) {
            POWERS_OF_TEN[exponent] = Double.parseDouble("1e" + exponent);
        }
    }

    private Numbers() {}

    static double powerOfTen(int exponent) {
        return POWERS_OF_TEN[exponent];
    }

    static double roundHalfAway(double value) {
        double even = Math.rint(value);
        return Math.abs(value - even) == 0.5 ? value + Math.copySign(0.5, value) : even;
    }

    /** Whether a number that is at the type's scale has few enough digits for it. */
    static boolean fits(BigDecimal value, Type type) {
        return value.precision() <= type.precision();
    }

    static int signum(Object number) {
        return number instanceof BigDecimal decimal
                ? decimal.signum()
                : (int) Math.signum(((Number) number).doubleValue());
    }

    static Object zero(Type type) {
        return switch (type.kind()) {
            case LONG -> Long.valueOf(0);
            case DOUBLE -> Double.valueOf(0);
            default -> BigDecimal.valueOf(0, type.scale());
        };
    }

    static InvalidInputException overflow(String computation, Type type) {
        String advice = type.kind() == Type.Kind.DOUBLE ? "scale the values down" : "cast an operand to double";
        return new InvalidInputException("Overflow: " + computation + " does not fit a " + type + "; " + advice);
    }
}
