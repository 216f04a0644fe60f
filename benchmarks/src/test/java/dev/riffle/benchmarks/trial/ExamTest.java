package dev.riffle.benchmarks.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The measuring instruments: a fault here would flatter or wrong every figure. */
class ExamTest {
    private static final List<String> COLUMNS = List.of("shop", "price");
    private static final Question SUM_BY_SHOP = new Question(List.of(Aggregate.SUM), 1, List.of(), List.of(0));

    // The shops' sums are 10, 20, 30 and 40.
    private static final Exam FOUR_SHOPS = Exam.of(
            Table.of(COLUMNS, List.of(new long[] {0, 10}, new long[] {1, 20}, new long[] {2, 30}, new long[] {3, 40})),
            List.of(SUM_BY_SHOP));

    private static final Table SALES = new Table(
            COLUMNS,
            2000,
            random -> position ->
                    new long[] {random.nextInt(4), position % 7 == 0 ? Table.NULL : random.nextInt(1, 1000)});

    @Test
    void scoresAWorkedCase() {
        Score score = mark(Map.of(
                shop(0), new Result.Value(10, 10, 10, true, 0),
                shop(1), new Result.Value(22, 19, 25, false, 0),
                shop(2), new Result.Value(21, 20, 22, false, 0)));

        assertThat(score.error(Aggregate.SUM)).isCloseTo((0 + 0.1 + 0.3 + 1) / 4, within(1e-12));
        assertThat(score.missed(Aggregate.SUM)).isEqualTo(0.25);
        assertThat(score.exact(Aggregate.SUM)).isCloseTo(1.0 / 3, within(1e-12));
        assertThat(score.coverage(Aggregate.SUM)).isEqualTo(0.5);
    }

    @Test
    void failsOnAWrongValueThatIsMarkedExact() {
        assertThatThrownBy(() -> mark(Map.of(shop(0), new Result.Value(11, 11, 11, true, 0))))
                .hasMessageContaining("marked exact as 11.0 but is 10.0");
    }

    @ParameterizedTest
    @EnumSource
    void aPeerThatHoldsEveryRowMakesNoError(Peer peer) {
        Score score = new Score();
        filtered().mark(peer.sample(SALES, 2000, 1), score);

        for (Aggregate aggregate : Aggregate.values()) {
            assertThat(score.error(aggregate)).isCloseTo(0, within(1e-12));
        }
    }

    // These hold for every sample, so they need no seed, which DataSketches does not take.
    @ParameterizedTest
    @EnumSource
    void aPeersWeightsAddUpToTheTable(Peer peer) {
        List<Aggregate> kept =
                peer == Peer.VAR_OPT ? List.of(Aggregate.COUNT, Aggregate.SUM) : List.of(Aggregate.COUNT);
        Score score = new Score();
        Exam.of(SALES, List.of(new Question(kept, 1, List.of(), List.of()))).mark(peer.sample(SALES, 100, 1), score);

        kept.forEach(aggregate -> assertThat(score.error(aggregate)).isCloseTo(0, within(1e-9)));
    }

    @Test
    void riffleAndTheTruthMeanTheSameQuestion() {
        Score score = new Score();
        filtered().mark(Riffle.of(SALES, "measures: [price]", 2000, 1), score);

        for (Aggregate aggregate : Aggregate.values()) {
            assertThat(score.exact(aggregate)).isEqualTo(1);
            assertThat(score.missed(aggregate)).isZero();
        }
    }

    private static Exam filtered() {
        return Exam.of(
                SALES,
                List.of(
                        new Question(List.of(Aggregate.values()), 1, List.of(Filter.between(1, 100, 700)), List.of(0)),
                        new Question(List.of(Aggregate.values()), 1, List.of(Filter.in(0, 1, 3)), List.of())));
    }

    private static long shop(long shop) {
        return SUM_BY_SHOP.group(new long[] {shop, 0});
    }

    private static Score mark(Map<Long, Result.Value> sums) {
        Score score = new Score();
        FOUR_SHOPS.mark(question -> new Result(Map.of(Aggregate.SUM, sums)), score);
        return score;
    }

    @Test
    void widthIsTheIntervalOverTwiceTheErrorThatMostSeedsStayWithin() {
        Score score = new Score();
        Map<Long, Result.Value> truth = Map.of(0L, new Result.Value(100, 100, 100, false, 0));
        for (int seed = 0; seed < 40; seed++) {
            double value = seed % 2 == 0 ? 98 : 102;
            double margin = seed < 10 ? 1 : 3;
            score.add(
                    Aggregate.SUM,
                    truth,
                    Map.of(0L, new Result.Value(value, value - margin, value + margin, false, seed)),
                    "q");
        }

        assertThat(score.width(Aggregate.SUM)).isEqualTo(1.5);
        assertThat(score.coverage(Aggregate.SUM)).isEqualTo(0.75);
        assertThat(score.covered(Aggregate.SUM, 0, 19).getAverage()).isEqualTo(0.5);
    }
}
