package dev.riffle.expression;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Type;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** The functions of doubles. They use StrictMath, so that every machine derives the same column. */
public enum MathFunction implements ScalarFunction {
    SIGN,
    SQRT,
    CBRT,
    EXP,
    LN,
    LOG10,
    LOG2,
    POWER,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    ATAN2,
    DEGREES,
    RADIANS;

    private static final Range NOT_NEGATIVE = new Range(0.0, null, true, true);
    private static final Range UNIT = new Range(-1.0, 1.0, true, true);
    private static final double LN_2 = StrictMath.log(2);

    @Override
    public List<Type> parameters() {
        return Collections.nCopies(this == POWER || this == ATAN2 ? 2 : 1, Type.DOUBLE);
    }

    @Override
    public Type result() {
        return Type.DOUBLE;
    }

    @Override
    public Object apply(Object[] arguments) {
        double x = (Double) arguments[0] + 0.0;
        double result = switch (this) {
            case SIGN -> Math.signum(x);
            case SQRT -> Math.sqrt(x);
            case CBRT -> StrictMath.cbrt(x);
            case EXP -> StrictMath.exp(x);
            case LN -> StrictMath.log(x);
            case LOG10 -> StrictMath.log10(x);
            // Exact at powers of two, where FLOOR(LOG2(x)) would show the error of a quotient.
            case LOG2 -> Math.getExponent(x) + StrictMath.log(Math.scalb(x, -Math.getExponent(x))) / LN_2;
            case POWER -> StrictMath.pow(x, (Double) arguments[1]);
            case SIN -> StrictMath.sin(x);
            case COS -> StrictMath.cos(x);
            case TAN -> StrictMath.tan(x);
            case ASIN -> StrictMath.asin(x);
            case ACOS -> StrictMath.acos(x);
            case ATAN -> StrictMath.atan(x);
            case ATAN2 -> StrictMath.atan2(x, (Double) arguments[1] + 0.0);
            case DEGREES -> x * (180 / Math.PI);
            case RADIANS -> x * (Math.PI / 180);
        };
        if (!Double.isFinite(result)) {
            throw new InvalidInputException(name()
                    + Arrays.stream(arguments).map(Texts::format).collect(Collectors.joining(", ", "(", ")"))
                    + " has no finite value; leave such values out with WHERE or CASE");
        }
        return result + 0.0;
    }

    @Override
    public boolean risesWith(int argument, Range[] ranges) {
        return switch (this) {
            case SIGN, SQRT, CBRT, EXP, LN, LOG10, LOG2, ASIN, ATAN, DEGREES, RADIANS -> true;
            case POWER -> argument == 0 && Ranges.atMost(0.0, ranges[0].low()) && Ranges.atMost(0.0, ranges[1].low());
            case SIN, COS, TAN, ACOS, ATAN2 -> false;
        };
    }

    @Override
    public Range limits() {
        return switch (this) {
            case SQRT, EXP, ACOS -> NOT_NEGATIVE;
            case SIGN, SIN, COS -> UNIT;
            default -> Range.ANY;
        };
    }
}
