package dev.riffle.expression;

import dev.riffle.row.Type;
import java.util.List;

/** A deterministic function whose result is NULL exactly when an argument is. */
public interface ScalarFunction {
    List<Type> parameters();

    Type result();

    Object apply(Object[] arguments);

    /** Whether, within these ranges, the result never falls as one argument rises. */
    boolean risesWith(int argument, Range[] ranges);

    /** What is known of the result whatever the arguments. */
    default Range limits() {
        return Range.ANY;
    }
}
