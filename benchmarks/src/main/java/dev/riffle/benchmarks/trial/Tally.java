package dev.riffle.benchmarks.trial;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/**
 * Adds up weighted rows into the Horvitz–Thompson answer to one question, with the textbook normal interval. Over all
 * rows at weight 1 that is the truth.
 */
final class Tally {
    private static final double Z = 1.959964;

    private static final class Sums {
        double rows;
        double rowsVariance;
        double count;
        double sum;
        // Σ w (w − 1) times 1, y and y², over the values that are not NULL.
        double spread;
        double spreadY;
        double spreadYy;

        Result.Value of(Aggregate aggregate) {
            double mean = sum / count;
            return switch (aggregate) {
                case COUNT -> normal(rows, rowsVariance);
                case SUM -> normal(sum, spreadYy);
                case AVG -> normal(mean, (spreadYy - 2 * mean * spreadY + mean * mean * spread) / (count * count));
            };
        }

        private static Result.Value normal(double value, double variance) {
            double margin = Z * Math.sqrt(Math.max(0, variance));
            return new Result.Value(value, value - margin, value + margin, false, 0);
        }
    }

    private final Question question;
    private final Map<Long, Sums> groups = new HashMap<>();

    Tally(Question question) {
        this.question = question;
        if (question.keys().isEmpty()) {
            groups.put(0L, new Sums());
        }
    }

    void add(long[] row, double weight) {
        if (!question.matches(row)) {
            return;
        }
        Sums sums = groups.computeIfAbsent(question.group(row), group -> new Sums());
        double spread = weight * (weight - 1);
        sums.rows += weight;
        sums.rowsVariance += spread;
        if (row[question.measure()] != Table.NULL) {
            double y = (double) row[question.measure()];
            sums.count += weight;
            sums.sum += weight * y;
            sums.spread += spread;
            sums.spreadY += spread * y;
            sums.spreadYy += spread * y * y;
        }
    }

    Result result() {
        Map<Aggregate, Map<Long, Result.Value>> all = new EnumMap<>(Aggregate.class);
        for (Aggregate aggregate : question.aggregates()) {
            Map<Long, Result.Value> values = new HashMap<>();
            groups.forEach((group, sums) -> {
                if (aggregate == Aggregate.COUNT || sums.count > 0) {
                    values.put(group, sums.of(aggregate));
                }
            });
            all.put(aggregate, values);
        }
        return new Result(all);
    }
}
