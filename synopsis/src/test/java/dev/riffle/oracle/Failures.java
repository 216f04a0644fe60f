package dev.riffle.oracle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Collects the failing cases of a generated test, to report the shortest ones. */
public final class Failures {
    private static final int MAX_SHOWN = 6;

    private final List<Map.Entry<String, String>> failures = new ArrayList<>();

    /** Runs one case, which fails by giving a difference or by throwing. */
    public void check(String sql, Supplier<Optional<String>> difference) {
        try {
            difference.get().ifPresent(text -> failures.add(Map.entry(sql, text)));
        } catch (RuntimeException | AssertionError e) {
            String where = Arrays.stream(e.getStackTrace())
                    .limit(2)
                    .map(frame -> "\n    at " + frame)
                    .collect(Collectors.joining());
            failures.add(Map.entry(sql, "  " + e + (e.getCause() == null ? "" : "\n  " + e.getCause()) + where));
        }
    }

    public void assertNone() {
        if (!failures.isEmpty()) {
            throw new AssertionError(failures.stream()
                    .sorted(Comparator.comparingInt(failure -> failure.getKey().length()))
                    .limit(MAX_SHOWN)
                    .map(failure -> failure.getKey() + "\n" + failure.getValue())
                    .collect(Collectors.joining("\n", failures.size() + " cases fail. The shortest:\n", "")));
        }
    }
}
