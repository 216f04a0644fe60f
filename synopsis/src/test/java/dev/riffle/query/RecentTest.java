package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.Moments;
import dev.riffle.definition.Shape;
import dev.riffle.query.Traffic.Panel;
import dev.riffle.query.Traffic.Request;
import dev.riffle.sample.Blocks;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.MemorySynopsis;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code recent} does for totals and for the sample. */
@Tag("slow")
class RecentTest {
    private static final Fixture LIVE = Traffic.table(Traffic.LIVE, Traffic.ALL);
    private static final List<Panel> PANELS = List.of(
            Panel.ofMinutes(1, 120), Panel.ofMinutes(5, 72), Panel.ofMinutes(60, 24 * 30), Panel.ofMinutes(1440, 101));

    private static void assertExact(
            Fixture table, Panel panel, List<Request> requests, String condition, Predicate<Request> matches) {
        Answer answer = table.query(panel.sql("SUM(bytes)", condition));
        Map<String, Estimate> expected = new HashMap<>();
        panel.of(requests, matches).forEach((bucket, own) -> {
            BigDecimal sum =
                    BigDecimal.valueOf(own.stream().mapToLong(Request::bytes).sum());
            expected.put(bucket, new Estimate(sum, sum, sum, true, 0));
        });

        assertThat(Truth.estimates(answer)).as("%s", panel).isNotEmpty().isEqualTo(expected);
        assertThat(answer.warnings()).isEmpty();
    }

    private static void assertLive(Fixture table, List<Request> requests) {
        PANELS.forEach(panel -> assertExact(table, panel, requests, "TRUE", request -> true));
        assertExact(
                table,
                Panel.ofMinutes(5, 12),
                requests,
                "customer = 'c2'",
                request -> request.customer().equals("c2"));
        assertExact(
                table,
                Panel.ofMinutes(60, 48),
                requests,
                "customer = 'c2'",
                request -> request.customer().equals("c2"));
        assertThat(Truth.estimates(table.query(Panel.ofMinutes(5, 12).sql("COUNT(*)", "status = 500")))
                        .values())
                .as("the last hour is held whole")
                .isNotEmpty()
                .allMatch(Estimate::exact);
        assertThat(new QueryEngine(1 << 24).present(table).orElseThrow())
                .isBetween(Traffic.END.minusMinutes(2), Traffic.END);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7})
    void totalsAreExactAndNoBucketIsMissedAtAnyParallelism(int tasks) {
        assertLive(Traffic.table(Traffic.shape(Traffic.LIVE, Traffic.BUDGET, 1), Traffic.ALL, tasks), Traffic.ALL);
    }

    enum Disorder {
        NEWEST_FILE_FIRST,
        REVERSED,
        SHUFFLED,
        LATE_ROWS,
        STRAYS
    }

    @ParameterizedTest
    @EnumSource
    void noOrderOrStrayMovesThePresentOrRuinsTheHead(Disorder disorder) {
        List<Request> requests = new ArrayList<>(Traffic.ALL);
        Random random = new Random(1);
        switch (disorder) {
            case NEWEST_FILE_FIRST -> Collections.rotate(requests, requests.size() / 10);
            case REVERSED -> Collections.reverse(requests);
            case SHUFFLED -> Collections.shuffle(requests, random);
            case LATE_ROWS ->
                IntStream.range(0, 2000)
                        .forEach(late -> requests.add(requests.remove(random.nextInt(requests.size()))));
            case STRAYS -> {
                requests.add(0, requests.get(0).at(LocalDateTime.of(2099, 1, 1, 0, 0)));
                requests.add(requests.get(0).at(Traffic.END.plusHours(9)));
                for (int stray = 0; stray < 300; stray++) {
                    requests.add(
                            random.nextInt(requests.size()),
                            requests.get(stray).at(Traffic.END.plusDays(3).plusMinutes(random.nextInt(30_000_000))));
                }
            }
        }

        assertLive(Traffic.table(Traffic.LIVE, requests), requests);
    }

    @Test
    void aStreamThatPausesAndComesBackAsATrickleGetsANewHead() {
        LocalDateTime end = Traffic.END.plusDays(70);
        List<Request> requests = Stream.concat(
                        Traffic.ALL.stream(), Traffic.between(end.minusDays(9), end, 200).stream())
                .toList();

        Fixture table = Traffic.table(Traffic.LIVE, requests);

        assertExact(table, Panel.ofMinutes(1, 120, end), requests, "TRUE", request -> true);
        assertThat(table.query(Panel.ofMinutes(60, 24, end).sql("MEDIAN(ms)", "status = 500"))
                        .estimate(0, 1)
                        .exact())
                .isTrue();
    }

    @Test
    void rowsWithoutATimeAreCountedAndAreNotTheHead() {
        List<Request> undated = Traffic.ALL.subList(0, 100_000).stream()
                .map(request -> request.at(null))
                .toList();

        Fixture table = Traffic.table(
                Traffic.LIVE,
                Stream.concat(Traffic.ALL.stream(), undated.stream()).toList());

        assertLive(table, Traffic.ALL);
        assertThat(table.estimate("SELECT COUNT(*) FROM t WHERE at IS NULL"))
                .isEqualTo(new Estimate(100_000L, 100_000L, 100_000L, true, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Pacific/Auckland", "Pacific/Chatham", "Australia/Adelaide", "America/Los_Angeles"})
    void localDaysAreExactWhereQuarterHoursReach(String name) {
        ZoneId zone = ZoneId.of(name);
        Map<String, Long> expected = Traffic.ALL.stream()
                .filter(request -> !request.at().isBefore(Traffic.END.minusDays(30)))
                .collect(Collectors.groupingBy(
                        request -> request.at()
                                .atZone(ZoneOffset.UTC)
                                .withZoneSameInstant(zone)
                                .toLocalDate()
                                .toString(),
                        Collectors.counting()));

        Map<String, Estimate> days = Truth.estimates(LIVE.query("SELECT DATE(at AT TIME ZONE '" + name
                + "'), COUNT(*) FROM t WHERE at >= '" + Traffic.END.minusDays(30) + "' GROUP BY 1"));

        assertThat(days)
                .containsOnlyKeys(expected.keySet())
                .allSatisfy((day, count) ->
                        assertThat(List.of(count.value(), count.exact())).containsExactly(expected.get(day), true));
    }

    @Test
    void eachDoublingOfAgeHoldsAboutAsManyRowsUntilTheOverallRateTakesOver() {
        List<LocalDateTime> held = new QueryEngine(1 << 24)
                .sample(LIVE).rows().stream()
                        .map(row -> (LocalDateTime) row.values().get(0))
                        .toList();
        IntFunction<Long> since = age -> held.stream()
                .filter(at ->
                        !at.isBefore(Traffic.ALL.get(Traffic.ALL.size() - age).at()))
                .count();

        assertThat(since.apply(1500)).isEqualTo(1500);
        assertThat((since.apply(16_000) - since.apply(8000)) / (double) (since.apply(8000) - since.apply(4000)))
                .isBetween(0.85, 1.25);
        double history = (held.size() - since.apply(100_000)) / (Traffic.ALL.size() - 100_000.0);
        assertThat(history / Traffic.BUDGET * Traffic.ALL.size())
                .as("the rate of history, over a uniform sample's")
                .isBetween(0.6, 0.8);
    }

    @Test
    void theHeadAndHistoryAreUnbiasedWithHonestIntervals() {
        List<Request> requests = Traffic.ALL.subList(Traffic.ALL.size() - 40_000, Traffic.ALL.size());
        List<Panel> panels = List.of(Panel.ofMinutes(60, 8), Panel.ofMinutes(1440, 15));
        int seeds = 40;
        Moments[] errors = {Moments.EMPTY, Moments.EMPTY};
        DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
        for (int seed = 0; seed < seeds; seed++) {
            Fixture table = Traffic.table(Traffic.shape(Traffic.PLAIN + "recent: at", 3000, seed), requests, 2);
            for (int panel = 0; panel < errors.length; panel++) {
                Map<String, Estimate> counts =
                        Truth.estimates(table.query(panels.get(panel).sql("COUNT(*)", "ms > 40")));
                double error = 0;
                for (var bucket : panels.get(panel)
                        .of(requests, request -> request.ms() > 40)
                        .entrySet()) {
                    Estimate count = counts.get(bucket.getKey());
                    int truth = bucket.getValue().size();
                    error += count.doubleValue() - truth;
                    if (!count.exact()) {
                        covered.accept(count.doubleLow() <= truth && truth <= count.doubleHigh() ? 1 : 0);
                    }
                }
                errors[panel] = errors[panel].plus(Moments.of(error, 1));
            }
        }

        assertThat(errors)
                .allSatisfy(error -> assertThat(error.mean() / error.deviation() * Math.sqrt(seeds))
                        .as("bias in standard errors")
                        .isBetween(-3.0, 3.0));
        assertThat(covered.getAverage()).isBetween(0.93, 0.995);
    }

    @Test
    void aFilteredSumAtTheHeadIsNotPlannedAsIfNightsHadRows() {
        Fixture table = Traffic.table("measures: [bytes, ms]\nindex: [at, ms]\nrecent: at", Traffic.ALL);
        String sql = Panel.ofMinutes(15, 24).sql("SUM(bytes)", "status = 500");

        assertThat(table.explain(sql)).containsEntry("cells of", "recent(at)");
        assertThat(Truth.estimates(table.query(sql))
                        .get(Traffic.END.minusMinutes(15).toString())
                        .exact())
                .isTrue();
    }

    @Test
    void cellsGrowWithTheLogarithmOfTheHistory() {
        LongFunction<Long> cells = days -> Traffic.table(
                        Traffic.shape("recent: at", 100_000, 1),
                        Traffic.between(Traffic.END.minusDays(days), Traffic.END, 600),
                        1)
                .composition()
                .parts()
                .get(1)
                .cells();

        assertThat(cells.apply(8000) / (double) cells.apply(800)).isBetween(1.0, 1.2);
    }

    @Test
    void aPublishWritesInProportionToWhatChanged() {
        Shape shape = Traffic.shape(Traffic.LIVE, Traffic.BUDGET, 1);
        MemorySynopsis synopsis = new MemorySynopsis(shape, 1);
        int start = Traffic.ALL.size() - 2000;
        Traffic.ALL.subList(0, start).forEach(request -> synopsis.add(0, Traffic.row(shape, request)));
        List<BlockInfo> first = synopsis.publish().partitions().get(0L);
        Set<Long> known = first.stream().map(BlockInfo::id).collect(Collectors.toSet());
        long written = 0;
        for (; start < Traffic.ALL.size(); start += 100) {
            Traffic.ALL.subList(start, start + 100).forEach(request -> synopsis.add(0, Traffic.row(shape, request)));
            written += synopsis.publish().partitions().get(0L).stream()
                    .filter(block -> known.add(block.id()))
                    .mapToLong(BlockInfo::bytes)
                    .sum();
        }

        assertThat(written / 20.0 / first.stream().mapToLong(BlockInfo::bytes).sum())
                .as("the share written for a quarter of an hour")
                .isBetween(0.005, 0.12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"day", "month"})
    void worksWithPartitions(String by) {
        assertLive(Traffic.table(Traffic.LIVE + "partition: {column: at, by: " + by + "}", Traffic.ALL), Traffic.ALL);
    }

    @Test
    void aBackfillMergesWithTheLiveSynopsis() {
        int split = Traffic.ALL.size() - 30_000;

        Snapshot united = Blocks.united(
                Traffic.table(Traffic.LIVE, Traffic.ALL.subList(split, Traffic.ALL.size())),
                Traffic.table(Traffic.LIVE, Traffic.ALL.subList(0, split)));

        assertLive(new Fixture(united), Traffic.ALL);
    }

    @Test
    void deletesLeaveTheTimeCells() {
        Shape shape = Traffic.shape(Traffic.LIVE, Traffic.BUDGET, 1);
        MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 1);
        List<Request> left = new ArrayList<>();
        for (int added = 0; added < Traffic.ALL.size(); added++) {
            synopsis.add(0, Traffic.row(shape, Traffic.ALL.get(added)));
            // Some soon after they came, and some long after.
            int gone = added % 10 == 0 ? added - 21 : added % 10 == 1 ? added - 100_003 : -1;
            if (gone >= 0) {
                synopsis.remove(0, Traffic.row(shape, Traffic.ALL.get(gone)));
            }
            if (!(added % 10 == 9 && added + 21 < Traffic.ALL.size())
                    && !(added % 10 == 8 && added + 100_003 < Traffic.ALL.size())) {
                left.add(Traffic.ALL.get(added));
            }
        }

        assertLive(new Fixture(synopsis.publish()), left);
    }

    @Test
    void alterAddsTheKeysAndAnswersSayFromWhenTheyHold() {
        int split = (int) Traffic.ALL.stream()
                .filter(request ->
                        request.at().isBefore(Traffic.END.minusDays(2).withHour(0)))
                .count();
        Shape wanted = Traffic.shape(Traffic.LIVE, Traffic.BUDGET, 1);
        MemorySynopsis synopsis =
                Blocks.altered(Traffic.table(Traffic.PLAIN, Traffic.ALL.subList(0, split)), wanted, false);
        Traffic.ALL
                .subList(split, Traffic.ALL.size())
                .forEach(request -> synopsis.add(0, Traffic.row(wanted, request)));
        Fixture table = new Fixture(synopsis.publish());
        String since = "which holds after 2024-03-29 17:59";

        assertExact(table, Panel.ofMinutes(5, 72), Traffic.ALL, "TRUE", request -> true);
        assertThat(table.query(Panel.ofMinutes(1440, 3).sql("QUANTILE_CONT(ms, 0.99), COUNT(DISTINCT user_id)", "TRUE"))
                        .warnings())
                .isEmpty();
        assertThat(table.query(Panel.ofMinutes(5, 3000).sql("QUANTILE_CONT(ms, 0.99)", "TRUE"))
                        .warnings())
                .anyMatch(warning -> warning.contains("before `recent` was added, " + since))
                .anyMatch(warning -> warning.contains("before `percentiles` of ms was added, " + since));
        assertThatThrownBy(() -> table.query(Panel.ofMinutes(1440, 30).sql("COUNT(DISTINCT user_id)", "TRUE")))
                .hasMessageContaining(since);
    }

    @Test
    void theDescriptionSaysHowFarBackTotalsAreExact() {
        assertThat(LIVE.composition().notes())
                .singleElement()
                .asString()
                .matches(
                        "The newest rows are from 2024-04-03 15:5.*by minute after 2024-04-03 09:59, by hour throughout, by day throughout");
    }
}
