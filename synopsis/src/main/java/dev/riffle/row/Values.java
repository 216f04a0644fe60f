package dev.riffle.row;

import org.jspecify.annotations.Nullable;

/** The order of values, shared by SQL and by the bounds that cells keep. */
public final class Values {
    private Values() {}

    /** Compares two values of one type. */
    @SuppressWarnings("unchecked")
    public static int compare(Object left, Object right) {
        if (left instanceof String text) {
            return compareText(text, (String) right);
        }
        if (left instanceof Double number) {
            return Double.compare(number + 0.0, (Double) right + 0.0);
        }
        return ((Comparable<Object>) left).compareTo(right);
    }

    /** The form under which values that SQL takes as equal are also equal in Java: 0.0 for -0.0. */
    public static @Nullable Object canonical(@Nullable Object value) {
        return value instanceof Double number ? Double.valueOf(number + 0.0) : value;
    }

    /** Compares by code point, which is the order of UTF-8 bytes and differs from {@link String#compareTo}. */
    public static int compareText(String left, String right) {
        int shared = Math.min(left.length(), right.length());
        for (int i = 0; i < shared; i++) {
            char a = left.charAt(i);
            char b = right.charAt(i);
            if (a != b) {
                boolean onlyOneIsSurrogate = Character.isSurrogate(a) != Character.isSurrogate(b);
                return onlyOneIsSurrogate ? (Character.isSurrogate(a) ? 1 : -1) : a - b;
            }
        }
        return left.length() - right.length();
    }
}
