package dev.riffle.expression;

import dev.riffle.row.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * ROUND (HALF_UP), FLOOR, CEIL (CEILING) or TRUNC (DOWN).
 *
 * @param digits the decimal places to keep; negative for tens, hundreds and so on
 */
public record Rounding(Expression operand, RoundingMode mode, int digits, Type type) implements Unary {
    public static final int MAX_DIGITS = 38;

    @Override
    public Object apply(Object value) {
        if (value instanceof Double number) {
            double step = Numbers.powerOfTen(Math.abs(digits));
            double result = digits < 0 ? whole(number / step) * step : whole(number * step) / step;
            // A number too large to scale has no decimal places to lose.
            return Double.isFinite(result) ? result + 0.0 : number;
        }
        BigDecimal exact = value instanceof Long number ? BigDecimal.valueOf(number) : (BigDecimal) value;
        Object result = Cast.convert(exact.setScale(digits, mode), type);
        if (result == null) {
            throw Numbers.overflow(exact.toPlainString() + " rounded to " + digits + " places", type);
        }
        return result;
    }

    private double whole(double value) {
        return switch (mode) {
            case FLOOR -> Math.floor(value);
            case CEILING -> Math.ceil(value);
            case DOWN -> value < 0 ? Math.ceil(value) : Math.floor(value);
            default -> Numbers.roundHalfAway(value);
        };
    }
}
