package dev.riffle.benchmarks.trial;

import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Map;

/** How one method's answers compare with the truth, for each aggregate. A figure that rests on nothing is NaN. */
public final class Score {
    private enum Metric {
        ERROR,
        MISSED,
        EXACT,
        COVERED
    }

    private final Map<Aggregate, Map<Metric, DoubleSummaryStatistics>> metrics = new EnumMap<>(Aggregate.class);

    /** Fails on a wrong value that is marked exact, and on a group that does not exist. */
    void add(Aggregate aggregate, Map<Long, Result.Value> truth, Map<Long, Result.Value> answer, String sql) {
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        truth.forEach((group, exact) -> {
            Result.Value given = answer.get(group);
            if (given != null) {
                check(aggregate, given, exact.value(), sql);
            }
            if (exact.value() != 0) {
                errors.accept(given == null ? 1 : Math.abs(given.value() / exact.value() - 1));
            }
        });
        if (aggregate == Aggregate.COUNT && !truth.keySet().containsAll(answer.keySet())) {
            throw new IllegalStateException("The answer lists a group that has no rows: " + sql);
        }
        if (errors.getCount() > 0) {
            long missed = truth.keySet().stream()
                    .filter(group -> !answer.containsKey(group))
                    .count();
            metric(aggregate, Metric.ERROR).accept(errors.getAverage());
            metric(aggregate, Metric.MISSED).accept(missed / (double) truth.size());
        }
    }

    private void check(Aggregate aggregate, Result.Value given, double truth, String sql) {
        double slack = 1e-9 * Math.abs(truth);
        if (given.exact() && Math.abs(given.value() - truth) > slack) {
            throw new IllegalStateException(
                    aggregate + " is marked exact as " + given.value() + " but is " + truth + ": " + sql);
        }
        metric(aggregate, Metric.EXACT).accept(given.exact() ? 1 : 0);
        if (!given.exact()) {
            metric(aggregate, Metric.COVERED)
                    .accept(given.low() - slack <= truth && truth <= given.high() + slack ? 1 : 0);
        }
    }

    /** RelErr: the mean over questions of the mean relative error of their groups, a missed group counting 1. */
    public double error(Aggregate aggregate) {
        return mean(aggregate, Metric.ERROR);
    }

    /** PctGroups: the mean over questions of the share of their groups that is missed. */
    public double missed(Aggregate aggregate) {
        return mean(aggregate, Metric.MISSED);
    }

    /** The share of the values given that is marked exact. */
    public double exact(Aggregate aggregate) {
        return mean(aggregate, Metric.EXACT);
    }

    /** The share of intervals that hold the truth. Exact values and missed groups have none. */
    public double coverage(Aggregate aggregate) {
        return mean(aggregate, Metric.COVERED);
    }

    public long intervals(Aggregate aggregate) {
        return metric(aggregate, Metric.COVERED).getCount();
    }

    private double mean(Aggregate aggregate, Metric metric) {
        DoubleSummaryStatistics all = metric(aggregate, metric);
        return all.getSum() / (double) all.getCount();
    }

    private DoubleSummaryStatistics metric(Aggregate aggregate, Metric metric) {
        return metrics.computeIfAbsent(aggregate, absent -> new EnumMap<>(Metric.class))
                .computeIfAbsent(metric, absent -> new DoubleSummaryStatistics());
    }
}
