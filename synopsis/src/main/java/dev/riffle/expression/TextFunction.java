package dev.riffle.expression;

import static dev.riffle.row.Type.BOOLEAN;
import static dev.riffle.row.Type.LONG;
import static dev.riffle.row.Type.STRING;

import dev.riffle.QueryInterruptedException;
import dev.riffle.row.Type;
import java.util.List;

/** The functions of strings. Positions and lengths count code points, from 1. */
public enum TextFunction implements ScalarFunction {
    LOWER,
    UPPER,
    LENGTH,
    CONCAT,
    CONTAINS,
    STARTS_WITH,
    ENDS_WITH,
    STRPOS,
    TRIM,
    LTRIM,
    RTRIM,
    LEFT,
    RIGHT,
    REPEAT,
    SUBSTRING,
    REPLACE,
    SPLIT_PART,
    LPAD,
    RPAD,
    LIKE,
    ILIKE;

    /** What TRIM removes unless told otherwise: Unicode's space separators, and so no tab or line break. */
    public static final String SPACES =
            " \u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F\u3000";

    private static final Range NOT_NEGATIVE = new Range(0L, null, true, true);

    @Override
    public List<Type> parameters() {
        return switch (this) {
            case LOWER, UPPER, LENGTH -> List.of(STRING);
            case CONCAT, CONTAINS, STARTS_WITH, ENDS_WITH, STRPOS, TRIM, LTRIM, RTRIM -> List.of(STRING, STRING);
            case LEFT, RIGHT, REPEAT -> List.of(STRING, LONG);
            case SUBSTRING -> List.of(STRING, LONG, LONG);
            case REPLACE, LIKE, ILIKE -> List.of(STRING, STRING, STRING);
            case SPLIT_PART -> List.of(STRING, STRING, LONG);
            case LPAD, RPAD -> List.of(STRING, LONG, STRING);
        };
    }

    @Override
    public Type result() {
        return switch (this) {
            case LENGTH, STRPOS -> LONG;
            case CONTAINS, STARTS_WITH, ENDS_WITH, LIKE, ILIKE -> BOOLEAN;
            default -> STRING;
        };
    }

    @Override
    public Object apply(Object[] arguments) {
        QueryInterruptedException.check();
        String text = (String) arguments[0];
        Object second = arguments[Math.min(1, arguments.length - 1)];
        Object third = arguments[arguments.length - 1];
        return switch (this) {
            case LOWER -> CodePoints.changeCase(text, false);
            case UPPER -> CodePoints.changeCase(text, true);
            case LENGTH -> CodePoints.length(text);
            case CONCAT -> CodePoints.concat(text, (String) second);
            case CONTAINS -> CodePoints.find(text, (String) second, 0) >= 0;
            case STARTS_WITH -> text.startsWith((String) second);
            case ENDS_WITH -> text.endsWith((String) second);
            case STRPOS -> CodePoints.position(text, (String) second);
            case TRIM, LTRIM, RTRIM -> CodePoints.trim(text, (String) second, this != RTRIM, this != LTRIM);
            case LEFT -> CodePoints.left(text, (Long) second);
            case RIGHT -> CodePoints.right(text, (Long) second);
            case REPEAT -> CodePoints.repeat(text, (Long) second);
            case SUBSTRING -> CodePoints.substring(text, (Long) second, (Long) third);
            case REPLACE -> CodePoints.replace(text, (String) second, (String) third);
            case SPLIT_PART -> CodePoints.part(text, (String) second, (Long) third);
            case LPAD, RPAD -> CodePoints.pad(text, (Long) second, (String) third, this == LPAD);
            case LIKE, ILIKE ->
                LikePattern.compile((String) second, (String) third, this == ILIKE)
                        .matches(text);
        };
    }

    @Override
    public boolean risesWith(int argument, Range[] ranges) {
        return switch (this) {
            case CONCAT -> argument == 1;
            case LEFT -> argument == 0 && Ranges.atMost(0L, ranges[1].low());
            case SUBSTRING -> argument == 0 && Long.valueOf(1).equals(Ranges.point(ranges[1]));
            default -> false;
        };
    }

    @Override
    public Range limits() {
        return this == LENGTH || this == STRPOS ? NOT_NEGATIVE : Range.ANY;
    }
}
