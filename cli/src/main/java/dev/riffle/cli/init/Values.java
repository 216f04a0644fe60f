package dev.riffle.cli.init;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The texts of one column in a sample, each with its count. NULLs are left out. */
final class Values {
    /** A column keeps its type if no more than this share of its values is bad. */
    private static final double TOLERATED = 0.01;

    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private int total;

    void add(String text) {
        counts.merge(text, 1, Integer::sum);
        total++;
    }

    Values without(Predicate<String> unwanted) {
        Values rest = new Values();
        counts.forEach((text, count) -> {
            if (!unwanted.test(text)) {
                rest.counts.put(text, count);
                rest.total += count;
            }
        });
        return rest;
    }

    Set<String> distinct() {
        return counts.keySet();
    }

    int total() {
        return total;
    }

    /** How many values fail the test, or {@link Integer#MAX_VALUE} as soon as they are too many. */
    int misfits(Predicate<String> test) {
        return misfits(test, TOLERATED);
    }

    int misfits(Predicate<String> test, double tolerated) {
        int misfits = 0;
        for (Map.Entry<String, Integer> value : counts.entrySet()) {
            misfits += test.test(value.getKey()) ? 0 : value.getValue();
            if (misfits > tolerated * total) {
                return Integer.MAX_VALUE;
            }
        }
        return misfits;
    }

    boolean fit(Predicate<String> test) {
        return total > 0 && misfits(test) != Integer.MAX_VALUE;
    }

    boolean any(String pattern) {
        return distinct().stream().anyMatch(Pattern.compile(pattern).asMatchPredicate());
    }

    boolean all(String pattern) {
        return total > 0
                && distinct().stream().allMatch(Pattern.compile(pattern).asMatchPredicate());
    }

    /** The first value in quotes, for a message. */
    String example() {
        String first = distinct().iterator().next();
        return "'" + (first.length() > 40 ? first.substring(0, 40) + "..." : first) + "'";
    }
}
