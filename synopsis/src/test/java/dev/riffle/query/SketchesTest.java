package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.definition.Shape;
import dev.riffle.query.Traffic.Panel;
import dev.riffle.query.Traffic.Request;
import dev.riffle.row.Row;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.MemorySynopsis;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Percentiles and distinct counts from the sketches of time cells. */
@Tag("slow")
class SketchesTest {
    private static final Fixture LIVE = Traffic.table(Traffic.LIVE, Traffic.ALL);
    private static final Panel DAYS = Panel.ofMinutes(1440, 101);
    private static final List<Panel> PANELS =
            List.of(Panel.ofMinutes(5, 72), Panel.ofMinutes(15, 96), Panel.ofMinutes(60, 24 * 30), DAYS);

    private static double percentile(List<Request> requests, ToDoubleFunction<Request> value, double fraction) {
        double[] sorted = requests.stream().mapToDouble(value).sorted().toArray();
        double rank = fraction * (sorted.length - 1);
        return sorted[(int) rank] + (rank % 1) * (sorted[(int) Math.ceil(rank)] - sorted[(int) rank]);
    }

    private static double users(List<Request> requests) {
        return (double) requests.stream()
                .map(Request::user)
                .filter(Objects::nonNull)
                .distinct()
                .count();
    }

    private static boolean holds(Estimate estimate, double truth) {
        return estimate.doubleLow() - 1e-9 <= truth && truth <= estimate.doubleHigh() + 1e-9;
    }

    private static void assertPercentiles(Fixture table, Panel panel, List<Request> requests, double fraction) {
        Map<String, List<Request>> buckets = panel.of(requests, request -> true);
        Map.<String, ToDoubleFunction<Request>>of("ms", Request::ms, "bytes", request -> (double) request.bytes())
                .forEach((column, value) -> assertThat(Truth.estimates(
                                table.query(panel.sql("QUANTILE_CONT(" + column + ", " + fraction + ")", "TRUE"))))
                        .containsOnlyKeys(buckets.keySet())
                        .allSatisfy((bucket, estimate) -> {
                            double truth = percentile(buckets.get(bucket), value, fraction);
                            assertThat(holds(estimate, truth))
                                    .as("%s holds %s", estimate, truth)
                                    .isTrue();
                            assertThat(estimate.doubleValue()).isCloseTo(truth, within(truth / 128 + 1e-9));
                            assertThat(estimate.relativeError()).isLessThan(1 / 127.0);
                        }));
    }

    /** A third of the rows of each day go, and with them all that took over 500 ms. */
    private static Fixture afterDeletes(List<Request> left) {
        Shape shape = Traffic.shape(Traffic.LIVE, Traffic.BUDGET, 1);
        MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 1);
        Traffic.ALL.forEach(request -> synopsis.add(0, Traffic.row(shape, request)));
        synopsis.publish();
        for (Request request : Traffic.ALL) {
            if (request.ms() > 500 || request.at().getSecond() % 3 == 0) {
                synopsis.remove(0, Traffic.row(shape, request));
            } else {
                left.add(request);
            }
        }
        return new Fixture(synopsis.publish());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.99, 0.999})
    void aPercentileOfAPeriodIsWithinItsRelativeErrorAndItsHardBounds(double fraction) {
        PANELS.forEach(panel -> assertPercentiles(LIVE, panel, Traffic.ALL, fraction));
    }

    @Test
    void aPercentileOfSmallWholeNumbersIsExact() {
        double median = percentile(Traffic.ALL, request -> (double) request.bytes(), 0.5);

        assertThat(LIVE.estimate("SELECT MEDIAN(bytes) FROM t"))
                .isEqualTo(new Estimate(median, median, median, true, 0));
    }

    @Test
    void withoutRecentAnEraHasOneHistogram() {
        Estimate p99 =
                Traffic.table("percentiles: [ms]", Traffic.ALL).estimate("SELECT APPROX_QUANTILE(ms, 0.99) FROM t");

        assertThat(holds(p99, percentile(Traffic.ALL, Request::ms, 0.99))).isTrue();
        assertThat(p99.relativeError()).isBetween(0.001, 1 / 127.0);
    }

    @Test
    void aPeriodThatCutsCellsAtItsEndsIsNearlyAsGood() {
        LocalDateTime from = Traffic.END.minusDays(20).minusSeconds(12_345);
        double truth = percentile(
                Traffic.ALL.stream()
                        .filter(request -> request.at().isAfter(from))
                        .toList(),
                Request::ms,
                0.99);

        Estimate p99 = LIVE.estimate("SELECT QUANTILE_CONT(ms, 0.99) FROM t WHERE at > '" + from + "'");

        assertThat(holds(p99, truth)).isTrue();
        assertThat(p99.relativeError()).isBetween(0.001, 0.025);
    }

    @Test
    void withAnotherFilterTheHistogramHoldsTheSampleIn() {
        String sql = DAYS.sql("QUANTILE_CONT(ms, 0.99)", "status = 200");
        Map<String, List<Request>> days = DAYS.of(Traffic.ALL, request -> request.status() == 200);
        ToDoubleFunction<Map<String, Estimate>> medianHigh = p99s -> p99s.values().stream()
                .mapToDouble(Estimate::doubleHigh)
                .sorted()
                .toArray()[p99s.size() / 2];
        double usual = percentile(Traffic.ALL, Request::ms, 0.99);

        Map<String, Estimate> p99s = Truth.estimates(LIVE.query(sql));

        assertThat(medianHigh.applyAsDouble(p99s) / usual).isBetween(1.0, 1.3);
        assertThat(medianHigh.applyAsDouble(Truth.estimates(
                        Traffic.table(Traffic.PLAIN + "recent: at", Traffic.ALL).query(sql))))
                .as("without it")
                .isInfinite();
        assertThat(p99s.entrySet().stream()
                                .filter(day ->
                                        holds(day.getValue(), percentile(days.get(day.getKey()), Request::ms, 0.99)))
                                .count()
                        / (double) days.size())
                .isBetween(0.93, 1.0);
    }

    @Test
    void histogramsForgetDeletedRowsAndDistinctCountsGiveBounds() {
        List<Request> left = new ArrayList<>();
        Fixture table = afterDeletes(left);
        Map<String, List<Request>> days = DAYS.of(left, request -> true);

        assertPercentiles(table, DAYS, left, 0.999);
        Answer users = table.query(DAYS.sql("COUNT(DISTINCT user_id)", "TRUE"));
        assertThat(users.warnings()).anyMatch(warning -> warning.contains("cannot forget"));
        assertThat(Truth.estimates(users))
                .containsOnlyKeys(days.keySet())
                .allSatisfy((day, count) -> assertThat(holds(count, users(days.get(day))))
                        .as("%s", count)
                        .isTrue());
        Estimate all = table.estimate("SELECT COUNT(DISTINCT ms) FROM t");
        assertThat(holds(all, left.size())).isTrue();
        assertThat(all.doubleValue()).isCloseTo(left.size(), withinPercentage(4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"TRUE", "user_id IS NOT NULL"})
    void distinctCountsByBucketAreWithinTwoPercent(String condition) {
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
        for (Panel panel : PANELS) {
            Map<String, List<Request>> buckets = panel.of(Traffic.ALL, request -> true);
            assertThat(Truth.estimates(LIVE.query(panel.sql("COUNT(DISTINCT user_id)", condition))))
                    .containsOnlyKeys(buckets.keySet())
                    .allSatisfy((bucket, count) -> {
                        errors.accept(Math.abs(count.doubleValue() / users(buckets.get(bucket)) - 1));
                        covered.accept(holds(count, users(buckets.get(bucket))) ? 1 : 0);
                    });
        }

        assertThat(errors.getAverage()).isBetween(0.002, 0.02);
        assertThat(covered.getAverage()).isBetween(0.95, 1.0);
    }

    @Test
    void oneStatementCountsSeveralColumnsEachFromWhatKnowsIt() {
        Answer answer = LIVE.query(
                "SELECT COUNT(DISTINCT user_id), COUNT(DISTINCT ms), COUNT(DISTINCT customer), COUNT(*) FROM t WHERE at >= '2024-03-01'");
        List<Request> requests = Traffic.ALL.stream()
                .filter(request -> !request.at().isBefore(LocalDateTime.of(2024, 3, 1, 0, 0)))
                .toList();

        assertThat(answer.estimate(0, 0).doubleValue()).isCloseTo(users(requests), withinPercentage(4));
        assertThat(answer.estimate(0, 1).doubleValue()).isCloseTo(requests.size(), withinPercentage(4));
        assertThat(List.of(
                        answer.estimate(0, 2).value(),
                        answer.estimate(0, 2).exact(),
                        answer.estimate(0, 3).value()))
                .containsExactly(30L, true, (long) requests.size());
    }

    @Test
    void twoColumnsThatHaveCellsAreBothExact() {
        Answer answer = Traffic.table(Traffic.shape("small_groups: [customer, status]", 200, 1), Traffic.ALL, 1)
                .query("SELECT COUNT(DISTINCT customer), COUNT(DISTINCT status) FROM t");

        assertThat(answer.rows().get(0))
                .extracting("value", "exact")
                .containsExactly(tuple(30L, true), tuple(2L, true));
    }

    @Test
    void bucketsFinerThanTheirCellsGetBoundsAndAWarning() {
        Panel old = Panel.ofMinutes(30, 48, Traffic.END.minusDays(14));
        Map<String, List<Request>> buckets = old.of(Traffic.ALL, request -> true);

        Answer answer = LIVE.query(old.sql("COUNT(DISTINCT user_id)", "TRUE"));

        assertThat(answer.warnings()).anyMatch(warning -> warning.contains("cut its time cells"));
        assertThat(Truth.estimates(answer))
                .containsOnlyKeys(buckets.keySet())
                .allSatisfy((bucket, count) ->
                        assertThat(holds(count, users(buckets.get(bucket)))).isTrue());
    }

    @Test
    void aDistinctCountUnderAnotherFilterIsRefusedWithWhatWouldServe() {
        assertThatThrownBy(() -> LIVE.query(DAYS.sql("COUNT(DISTINCT user_id)", "status = 500")))
                .hasMessageContaining("add user_id to `small_groups`");
        assertThatThrownBy(() -> Traffic.table("distinct: [user_id]", Traffic.ALL)
                        .query(DAYS.sql("COUNT(DISTINCT user_id)", "TRUE")))
                .hasMessageContaining("the time as `recent`");
    }

    @Test
    void aQueryFetchesOnlyTheSketchesOfItsPeriod() {
        Fixture fresh = new Fixture(LIVE);
        ToLongFunction<List<BlockInfo>> sketchBytes = blocks -> blocks.stream()
                .filter(block ->
                        block.content() == Content.SKETCH && !block.family().isEmpty())
                .mapToLong(BlockInfo::bytes)
                .sum();

        fresh.query(Panel.ofMinutes(60, 24, Traffic.END.minusDays(7)).sql("COUNT(DISTINCT ms)", "TRUE"));

        assertThat(sketchBytes.applyAsLong(fresh.fetched)
                        / (double) sketchBytes.applyAsLong(LIVE.partitions().get(0L)))
                .isBetween(0.001, 0.05);
    }

    @Test
    void explainNamesTheSketchesThatServed() {
        assertThat(LIVE.explain(DAYS.sql("MEDIAN(ms), COUNT(DISTINCT user_id)", "TRUE")))
                .containsEntry("sketches of", "ms, user_id");
        assertThat(LIVE.explain(DAYS.sql("MEDIAN(status)", "TRUE"))).doesNotContainKey("sketches of");
    }

    @Test
    void valuesBeyondTheBucketsAreLeftToTheSample() {
        Estimate median = Fixture.of("columns: {x: double}\npercentiles: [x]\nbudget: 1000", 1, 10_000, row ->
                        new Object[] {1e30 * row})
                .estimate("SELECT MEDIAN(x) FROM t");

        assertThat(holds(median, 4999.5e30)).isTrue();
        assertThat(median.doubleValue()).isCloseTo(4999.5e30, withinPercentage(10));
    }

    @Test
    void aSketchStartsAgainOnceAllItsRowsHaveLeft() {
        Shape shape = Traffic.shape("distinct: [ms]", 200, 1);
        MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 1);
        List<Row> rows = Traffic.ALL.subList(0, 1200).stream()
                .map(request -> Traffic.row(shape, request))
                .toList();
        rows.subList(0, 200).forEach(row -> synopsis.add(0, row));
        synopsis.publish();
        rows.subList(0, 200).forEach(row -> synopsis.remove(0, row));
        synopsis.publish();
        rows.subList(200, 1200).forEach(row -> synopsis.add(0, row));

        Estimate count = new Fixture(synopsis.publish()).estimate("SELECT COUNT(DISTINCT ms) FROM t");

        assertThat(holds(count, 1000)).isTrue();
        // The count of rows is a limit too, so the estimate must show that it lies below that.
        assertThat(count.doubleLow()).isBetween(960.0, 995.0);
    }

    @Test
    void aFewLightRowsAtTheHeadDoNotNarrowThePercentileOfOlderOnes() {
        Fixture table = Traffic.table(Traffic.shape("recent: at", 2000, 1), Traffic.ALL, 2);

        Answer answer =
                table.query("SELECT bytes, MEDIAN(ms) FROM t WHERE at >= '2024-03-25' AND bytes < 400 GROUP BY 1");

        assertThat(Truth.estimates(answer).values())
                .hasSizeGreaterThan(100)
                .noneMatch(median -> median.relativeError() == 0);
    }
}
