package dev.riffle.benchmarks.trial;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** How one method's answers compare with the truth, for each aggregate. A figure that rests on nothing is NaN. */
public final class Score {
    private enum Metric {
        ERROR,
        MISSED,
        EXACT
    }

    /** One value of one question, as each seed gives it. */
    private record Asked(Aggregate aggregate, String sql, long group) {}

    private record Trial(double error, double width, long support, boolean covers) {}

    private final Map<Asked, List<Trial>> trials = new HashMap<>();
    private final Map<Aggregate, Map<Metric, DoubleSummaryStatistics>> metrics = new EnumMap<>(Aggregate.class);

    /** Fails on a wrong value that is marked exact, and on a group that does not exist. */
    void add(Aggregate aggregate, Map<Long, Result.Value> truth, Map<Long, Result.Value> answer, String sql) {
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        truth.forEach((group, exact) -> {
            Result.Value given = answer.get(group);
            if (given != null) {
                check(new Asked(aggregate, sql, group), given, exact.value());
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

    private void check(Asked asked, Result.Value given, double truth) {
        Aggregate aggregate = asked.aggregate;
        double slack = 1e-9 * Math.abs(truth);
        if (given.exact() && Math.abs(given.value() - truth) > slack) {
            throw new IllegalStateException(
                    aggregate + " is marked exact as " + given.value() + " but is " + truth + ": " + asked.sql);
        }
        metric(aggregate, Metric.EXACT).accept(given.exact() ? 1 : 0);
        if (!given.exact()) {
            trials.computeIfAbsent(asked, absent -> new ArrayList<>())
                    .add(new Trial(
                            Math.abs(given.value() - truth),
                            given.high() - given.low(),
                            given.support(),
                            given.low() - slack <= truth && truth <= given.high() + slack));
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
        return covered(aggregate, 0, Long.MAX_VALUE).getSum() / (double) intervals(aggregate);
    }

    /** A 1 for each interval that holds the truth and a 0 for each other, of those with a support in this range. */
    public DoubleSummaryStatistics covered(Aggregate aggregate, long leastSupport, long mostSupport) {
        return trials(aggregate)
                .flatMap(List::stream)
                .filter(trial -> trial.support >= leastSupport && trial.support <= mostSupport)
                .mapToDouble(trial -> trial.covers ? 1 : 0)
                .summaryStatistics();
    }

    /**
     * For the median value that is asked, its median width over the width that its errors need. That is twice the error
     * which 95% of the seeds stay within, so it takes 20 seeds.
     */
    public double width(Aggregate aggregate) {
        return quantile(
                trials(aggregate)
                        .mapToDouble(seeds -> quantile(seeds.stream().mapToDouble(Trial::width), 0.5)
                                / (2 * quantile(seeds.stream().mapToDouble(Trial::error), 0.95))),
                0.5);
    }

    public long intervals(Aggregate aggregate) {
        return trials(aggregate).mapToLong(List::size).sum();
    }

    private Stream<List<Trial>> trials(Aggregate aggregate) {
        return trials.entrySet().stream()
                .filter(entry -> entry.getKey().aggregate == aggregate)
                .map(Map.Entry::getValue);
    }

    private static double quantile(DoubleStream values, double share) {
        return new Percentile()
                .withEstimationType(Percentile.EstimationType.R_8)
                .evaluate(values.toArray(), 100 * share);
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
