package dev.riffle.benchmarks.trial;

import java.util.Map;

/** The answer to a question: for each aggregate, the value of each group. NULL values and missed groups are absent. */
public record Result(Map<Aggregate, Map<Long, Value>> values) {
    /** A number with its 95% interval, and the sample rows behind it. */
    public record Value(double value, double low, double high, boolean exact, long support) {}

    public Map<Long, Value> of(Aggregate aggregate) {
        return values.getOrDefault(aggregate, Map.of());
    }
}
