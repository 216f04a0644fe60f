package dev.riffle.expression;

import dev.riffle.row.Values;
import org.jspecify.annotations.Nullable;

/** Operations on ranges. A null end stands for no bound throughout. */
final class Ranges {
    private Ranges() {}

    /** The only value besides NULL, or null if there may be several. */
    static @Nullable Object point(Range range) {
        Object low = range.low();
        Object high = range.high();
        return low != null && high != null && Values.compare(low, high) == 0 ? low : null;
    }

    static Range unbounded(boolean hasNulls) {
        return new Range(null, null, true, hasNulls);
    }

    static Range withNulls(Range range, boolean hasNulls) {
        return range.hasNulls() == hasNulls ? range : new Range(range.low(), range.high(), range.hasValues(), hasNulls);
    }

    static Range union(@Nullable Range first, Range second) {
        if (first == null) {
            return second;
        }
        boolean hasNulls = first.hasNulls() || second.hasNulls();
        if (!first.hasValues() || !second.hasValues()) {
            return withNulls(first.hasValues() ? first : second, hasNulls);
        }
        return new Range(least(first.low(), second.low()), greatest(first.high(), second.high()), true, hasNulls);
    }

    static @Nullable Object least(@Nullable Object first, @Nullable Object second) {
        return first == null || second == null ? null : Values.compare(first, second) <= 0 ? first : second;
    }

    static @Nullable Object greatest(@Nullable Object first, @Nullable Object second) {
        return first == null || second == null ? null : Values.compare(first, second) >= 0 ? first : second;
    }

    /** Whether both ends are known and the first is the smaller. */
    static boolean below(@Nullable Object first, @Nullable Object second) {
        return first != null && second != null && Values.compare(first, second) < 0;
    }

    /** Whether both ends are known and the first is not the greater. */
    static boolean atMost(@Nullable Object first, @Nullable Object second) {
        return first != null && second != null && Values.compare(first, second) <= 0;
    }
}
