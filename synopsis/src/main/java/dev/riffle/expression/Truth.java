package dev.riffle.expression;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ranges of predicates, as sets of the three truth values. */
final class Truth {
    private static final Range[] RANGES = new Range[8];

    static {
        for (int bits = 0; bits < RANGES.length; bits++) {
            boolean canBeTrue = (bits & 1) != 0;
            boolean canBeFalse = (bits & 2) != 0;
            RANGES[bits] = canBeTrue || canBeFalse ? new Range(!canBeFalse, canBeTrue, true, bits >= 4) : Range.NULL;
        }
    }

    private Truth() {}

    static Range of(boolean canBeTrue, boolean canBeFalse, boolean canBeNull) {
        return RANGES[(canBeTrue ? 1 : 0) | (canBeFalse ? 2 : 0) | (canBeNull ? 4 : 0)];
    }

    static boolean canBe(boolean value, Range range) {
        return range.hasValues() && !Boolean.valueOf(!value).equals(value ? range.high() : range.low());
    }

    /** AND if the value that decides is false, OR if it is true. */
    static @Nullable Boolean connect(List<Expression> terms, boolean decisive, Inputs inputs) {
        boolean unknown = false;
        for (int i = 0; i < terms.size(); i++) {
            Boolean value = (Boolean) terms.get(i).evaluate(inputs);
            if (value == null) {
                unknown = true;
            } else if (value == decisive) {
                return decisive;
            }
        }
        return unknown ? null : !decisive;
    }

    static Range connectRanges(List<Expression> terms, boolean decisive, Bounds bounds) {
        boolean anyDecides = false;
        boolean allYield = true;
        boolean anyNull = false;
        for (int i = 0; i < terms.size(); i++) {
            Range range = terms.get(i).range(bounds);
            boolean yields = canBe(!decisive, range);
            if (range.hasValues() && !yields && !range.hasNulls()) {
                return of(decisive, !decisive, false);
            }
            anyDecides |= canBe(decisive, range);
            allYield &= yields;
            anyNull |= range.hasNulls();
        }
        return decisive ? of(anyDecides, allYield, anyNull) : of(allYield, anyDecides, anyNull);
    }
}
