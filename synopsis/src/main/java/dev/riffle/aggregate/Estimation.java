package dev.riffle.aggregate;

import dev.riffle.definition.Shape;
import dev.riffle.estimate.Figure;
import dev.riffle.estimate.Intervals;
import dev.riffle.plan.Plan;
import dev.riffle.plan.Question;
import dev.riffle.read.Reading;
import dev.riffle.read.Room;
import dev.riffle.sql.Aggregate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a plan's groups, from one reading.
 *
 * @param mayMissGroups whether rows that were not read might form groups that are not listed
 * @param unbounded whether a sum or a spread rests on values that nothing bounds
 * @param usedInverse whether some total came from the estimators of inverse sampling
 * @param sketched the columns whose histograms or sketches of distinct values served
 * @param warnings what the estimators have to say
 */
public record Estimation(
        List<Group> groups,
        Intervals intervals,
        boolean mayMissGroups,
        boolean unbounded,
        boolean usedInverse,
        List<String> sketched,
        List<String> warnings) {
    /**
     * One output group.
     *
     * @param figures in the order of {@link Question#asked}
     * @param isChance whether only one sample row shows that it exists, and a sample could have missed that row
     */
    public record Group(List<@Nullable Object> key, List<Figure> figures, boolean isChance) {}

    public static Estimation of(Shape shape, Plan plan, Reading reading, double confidence, Room room) {
        Grouping grouping = new Grouping(plan, reading, room);
        Intervals intervals =
                new Intervals(grouping.weights, confidence, grouping.groups().size());
        List<Evidence> evidence = IntStream.range(0, plan.question().calls().size())
                .mapToObj(call -> new Evidence(grouping, call))
                .toList();
        List<Estimator> estimators = plan.question().asked().stream()
                .map(aggregate -> estimator(evidence.get(plan.question().callOf(aggregate)), intervals, shape))
                .toList();
        List<Group> groups = grouping.groups().stream()
                .map(group -> new Group(
                        group.key,
                        estimators.stream()
                                .map(estimator -> estimator.of(group))
                                .toList(),
                        grouping.isChance(group)))
                .toList();
        boolean mayMissGroups = grouping.zones().stream()
                .anyMatch(zone ->
                        (!zone.isPinned() || grouping.find(zone.slices().get(0).keyValues()) == null)
                                && evidence.get(0).unseen(zone).rows() > 0);
        return new Estimation(
                groups,
                intervals,
                mayMissGroups,
                evidence.stream().anyMatch(Estimation::isUnbounded),
                evidence.stream().anyMatch(Evidence::usedInverse),
                evidence.stream()
                        .filter(Evidence::usedSketches)
                        .map(each -> shape.schema().name(each.call().column()))
                        .distinct()
                        .toList(),
                Stream.concat(
                                AddedKeys.warnings(plan, shape).stream(),
                                evidence.stream().flatMap(each -> each.warnings().stream()))
                        .toList());
    }

    private static Estimator estimator(Evidence evidence, Intervals intervals, Shape shape) {
        return switch (evidence.call().kind()) {
            case COUNT, SUM, AVG -> new SumEstimator(evidence, intervals);
            case VAR_SAMP, VAR_POP, STDDEV_SAMP, STDDEV_POP -> new SpreadEstimator(evidence, intervals);
            case CORR, COVAR_SAMP, COVAR_POP, REGR_SLOPE -> new PairEstimator(evidence, intervals);
            case MODE -> new ModeEstimator(evidence);
            case MIN, MAX, BOOL_AND, BOOL_OR -> new ExtremeEstimator(evidence);
            case PERCENTILE, PERCENTILE_DISC -> {
                Estimator sample = evidence.call().kind() == Aggregate.Kind.PERCENTILE
                        ? new PercentileEstimator(evidence, intervals)
                        : new DiscretePercentileEstimator(evidence, intervals);
                yield shape.percentiles().contains(evidence.call().column())
                                && evidence.call().argument().type().isNumeric()
                        ? new HistogramEstimator(evidence, intervals, sample)
                        : sample;
            }
            case COUNT_DISTINCT -> new DistinctEstimator(evidence, intervals, shape);
        };
    }

    private static boolean isUnbounded(Evidence evidence) {
        return switch (evidence.call().kind()) {
            case COUNT, COUNT_DISTINCT, MIN, MAX, BOOL_AND, BOOL_OR, PERCENTILE, PERCENTILE_DISC, MODE -> false;
            case CORR, COVAR_SAMP, COVAR_POP, REGR_SLOPE -> PairEstimator.isUnbounded(evidence);
            default ->
                evidence.grouping().groups().stream()
                        .map(evidence::unseen)
                        .anyMatch(unseen -> Double.isInfinite(unseen.sumLow()) || Double.isInfinite(unseen.sumHigh()));
        };
    }
}
