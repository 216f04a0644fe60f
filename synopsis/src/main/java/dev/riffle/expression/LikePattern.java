package dev.riffle.expression;

import dev.riffle.InvalidInputException;
import dev.riffle.QueryInterruptedException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A compiled LIKE or ILIKE pattern. Matching takes at most the product of the two lengths. */
public final class LikePattern {
    private static final int ANY_RUN = -1;
    private static final int ANY_ONE = -2;

    private final int[] elements;
    private final boolean ignoreCase;
    private final String prefix;
    private final boolean prefixOnly;

    private LikePattern(int[] elements, boolean ignoreCase) {
        this.elements = elements;
        this.ignoreCase = ignoreCase;
        int fixed = 0;
        while (!ignoreCase && fixed < elements.length && elements[fixed] >= 0) {
            fixed++;
        }
        prefix = new String(elements, 0, fixed);
        prefixOnly = fixed == elements.length - 1 && elements[fixed] == ANY_RUN;
    }

    /** An empty {@code escape} means that there is no escape character. */
    public static LikePattern compile(String pattern, String escape, boolean ignoreCase) {
        if (escape.codePointCount(0, escape.length()) > 1) {
            throw new InvalidInputException("ESCAPE takes one character, not " + Texts.quote(escape));
        }
        int escapePoint = escape.isEmpty() ? -1 : escape.codePointAt(0);
        int[] points = pattern.codePoints().toArray();
        int[] elements = new int[points.length];
        int size = 0;
        int next = 0;
        while (next < points.length) {
            int point = points[next++];
            if (point == escapePoint) {
                if (next == points.length) {
                    throw new InvalidInputException("The LIKE pattern " + Texts.quote(pattern)
                            + " ends with its escape character; write it twice to match it");
                }
                elements[size++] = fold(points[next++], ignoreCase);
            } else {
                elements[size++] = point == '%' ? ANY_RUN : point == '_' ? ANY_ONE : fold(point, ignoreCase);
            }
        }
        return new LikePattern(Arrays.copyOf(elements, size), ignoreCase);
    }

    public static LikePattern startingWith(String prefix) {
        return new LikePattern(
                IntStream.concat(prefix.codePoints(), IntStream.of(ANY_RUN)).toArray(), false);
    }

    private static int fold(int point, boolean ignoreCase) {
        return ignoreCase ? Character.toLowerCase(point) : point;
    }

    /** What every match starts with. */
    String prefix() {
        return prefix;
    }

    /** Whether everything that starts with the prefix matches. */
    boolean isPrefixOnly() {
        return prefixOnly;
    }

    boolean matches(String text) {
        int element = 0;
        int position = 0;
        // Only the last % needs to be retried: whatever an earlier one could take, this one can too.
        int retryElement = -1;
        int retryPosition = 0;
        while (position < text.length()) {
            int point = text.codePointAt(position);
            boolean more = element < elements.length;
            if (more && elements[element] == ANY_RUN) {
                retryElement = ++element;
                retryPosition = position;
                if (element == elements.length) {
                    return true;
                }
            } else if (more && (elements[element] == ANY_ONE || elements[element] == fold(point, ignoreCase))) {
                element++;
                position += Character.charCount(point);
            } else if (retryElement >= 0) {
                QueryInterruptedException.check();
                retryPosition += Character.charCount(text.codePointAt(retryPosition));
                position = retryPosition;
                element = retryElement;
            } else {
                return false;
            }
        }
        while (element < elements.length && elements[element] == ANY_RUN) {
            element++;
        }
        return element == elements.length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LikePattern pattern
                && ignoreCase == pattern.ignoreCase
                && Arrays.equals(elements, pattern.elements);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(elements);
    }
}
