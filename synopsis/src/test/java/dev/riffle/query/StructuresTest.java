package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Composition;
import dev.riffle.answer.Estimate;
import dev.riffle.cell.Moments;
import dev.riffle.row.Row;
import dev.riffle.sample.Score;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.Sales;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each structure does for answers. */
@Tag("slow")
class StructuresTest {
    private static final List<Row> HEAVY = Sales.HEAVY.rows(40_000);

    @Test
    void makesARareValueExactUnderAnyFilterAndGrouping() throws SQLException {
        Fixture sales = Fixture.of(HEAVY, Sales.STRUCTURES, 1000);
        try (Truth truth = new Truth(HEAVY)) {
            for (String sql : List.of(
                    "SELECT channel, SUM(amount * discount) FROM sales WHERE product % 2 = 0 GROUP BY channel",
                    "SELECT channel, store, AVG(weight) FROM sales GROUP BY channel, store",
                    "SELECT 'fax', product, MEDIAN(weight) FROM sales WHERE channel = 'fax' GROUP BY product")) {
                Answer answer = sales.query(sql);
                new Score().add(sql, answer, truth);
                Map<String, Estimate> estimates = Truth.estimates(answer);
                assertThat(truth.of(sql).keySet().stream().filter(group -> group.startsWith("fax")))
                        .isNotEmpty()
                        .allMatch(group -> estimates.get(group).exact());
                assertThat(estimates.entrySet())
                        .filteredOn(entry -> entry.getKey().startsWith("web"))
                        .noneMatch(entry -> entry.getValue().exact());
            }
        }
    }

    @Test
    void samplesAValueThatTurnsCommonWithoutBias() {
        // The value is one row in 400 at first, and half of the last third. Its early rows are the ones asked for.
        Moments counts = Moments.EMPTY;
        for (int seed = 0; seed < 100; seed++) {
            Fixture table =
                    Fixture.of("columns: {g: string, i: long}\nsmall_groups: [g]\nbudget: 400", seed, 6000, row ->
                            new Object[] {row % (row < 4000 ? 400 : 2) == 0 ? "rising" : "g" + row % 5, (long) row});
            Estimate estimate = table.estimate("SELECT COUNT(*) FROM t WHERE g = 'rising' AND i < 4400");
            assertThat(estimate.exact()).isFalse();
            counts = counts.plus(Moments.of(estimate.doubleValue(), 1));
        }
        assertThat(counts.mean()).isCloseTo(210, within(3 * counts.deviation() / 10));
    }

    @Test
    void dropsColumnsWithTooManyValuesAndSaysSo() {
        Fixture sales =
                Fixture.of(HEAVY, "measures: [amount]\nsmall_groups: [weight, channel]\nstrata: [store, sold]", 1000);
        assertThat(sales.composition().notes())
                .satisfiesExactly(
                        note -> assertThat(note).startsWith("strata(store, sold) lost sold"),
                        note -> assertThat(note).startsWith("small groups(weight) was dropped"));
        assertThat(sales.query("SELECT store, SUM(amount) FROM sales GROUP BY store")
                        .rowsRead())
                .isZero();
        assertThat(sales.composition().parts().stream()
                        .mapToLong(Composition.Part::rows)
                        .sum())
                .isBetween(950L, 1000L);
    }

    @Test
    void answersTheOutlierPapersWorkedCaseExactly() {
        Fixture table = Fixture.of("columns: {x: long, i: long}\nmeasures: [x]\nbudget: 1000", 1, 10_000, row ->
                new Object[] {row % 100 == 7 ? 1000L : 1L, (long) row});
        assertThat(table.estimate("SELECT SUM(x) FROM t").value()).isEqualTo(new BigDecimal(109_900));
        // A filter that no cell knows: the outliers are all there, and only the count of ones is estimated.
        assertThat(table.estimate("SELECT SUM(x) FROM t WHERE x > 1 AND i % 3 = 0"))
                .isEqualTo(
                        new Estimate(new BigDecimal(33_000), new BigDecimal(33_000), new BigDecimal(33_000), true, 33));
        assertThat(table.estimate("SELECT SUM(x) FROM t WHERE i % 3 = 0").doubleValue())
                .isCloseTo(36_301, within(400.0));
    }

    @Test
    void keepsAStratumsOwnOutliersThatAreOrdinaryOverall() {
        Fixture table = Fixture.of(
                "columns: {g: string, x: long, i: long}\nmeasures: [x]\nstrata: [g]\nbudget: 1000",
                1,
                40_000,
                row -> new Object[] {
                    row % 2 == 0 ? "small" : "large",
                    row % 2 == 1 ? 1000L + row % 9000 : row % 4000 == 0 ? 5000L : row % 8000 == 2 ? -900L : 3L,
                    (long) row
                });
        Answer answer = table.query(
                "SELECT MIN(x), MAX(x), COUNT(*) FILTER (WHERE x > 3) FROM t WHERE g = 'small' AND i > 10000");
        assertThat(answer.rows().get(0))
                .extracting(value -> ((Estimate) value).value())
                .containsExactly(-900L, 5000L, 7L);
        assertThat(answer.rows().get(0)).allMatch(value -> ((Estimate) value).exact());
    }

    @Test
    void cutsTheErrorOfHeavyTailedSumsManyTimesOver() throws SQLException {
        String sql = "SELECT SUM(amount) FROM sales WHERE product % 2 = 1";
        assertThat(error(HEAVY, sql, "") / error(HEAVY, sql, "measures: [amount]"))
                .isBetween(10.0, 300.0);
    }

    @Test
    void stillSamplesLargeValuesAfterAnEarlyBurst() throws SQLException {
        String sql = "SELECT SUM(amount) FROM sales WHERE sold > '2024-03-01' AND product % 2 = 1";
        List<Row> burst = Sales.BURST.rows(40_000);
        assertThat(error(burst, sql, "measures: [amount]") / error(burst, sql, "measures: [amount]\nindex: [sold]"))
                .isBetween(2.5, 30.0);
    }

    @Test
    void aBurstGetsRowsForItsShareOfTheSum() throws SQLException {
        String sql = "SELECT SUM(amount) FROM sales WHERE product % 2 = 1";
        List<Row> burst = Sales.BURST.rows(40_000);
        // One period has nearly all of the sum, and without an index all of the bands' rows. By its rows alone this is
        // 17.
        assertThat(error(burst, sql, "measures: [amount]\nindex: [sold]") / error(burst, sql, "measures: [amount]"))
                .isBetween(3.0, 11.0);
    }

    @Test
    void cutsTheErrorOfWorkloadQueries() throws SQLException {
        String sql = "SELECT SUM(units) FROM sales WHERE product > 45 AND discount = 0";
        String workload = "workload: ['SELECT COUNT(*) FROM sales WHERE product > 45']";
        assertThat(error(HEAVY, sql, "") / error(HEAVY, sql, workload)).isBetween(2.0, 6.0);
    }

    @Test
    void samplesTheSumsOfAWorkloadByInterestTimesSize() throws SQLException {
        String sql = "SELECT SUM(amount) FROM sales WHERE product > 45";
        List<Row> steady = Sales.STEADY.rows(60_000);
        Function<String, String> workload =
                aggregate -> "measures: [amount]\nworkload: ['SELECT " + aggregate + " FROM sales WHERE product > 45']";

        assertThat(error(steady, sql, workload.apply("COUNT(*)")) / error(steady, sql, workload.apply("SUM(amount)")))
                .isBetween(1.3, 4.0);
    }

    @ParameterizedTest
    @CsvSource({"'{}', 0.6, 0.75", "'{overall: 2}', 0.8, 0.93", "'{small_groups: 100}', 0, 0.03"})
    void emphasisMovesRowsBetweenStructuresAndLeavesNoneUnused(String emphasis, double least, double most) {
        List<Composition.Part> parts = Fixture.of(
                        "columns: {g: long}\nsmall_groups: [g]\nbudget: 2000\nemphasis: " + emphasis, 1, 100_000, row ->
                                new Object[] {row % 10 == 0 ? row % 1000L : -1L})
                .composition()
                .parts();

        assertThat((double) parts.get(0).rows() / 2000).isBetween(least, most);
        assertThat(parts.get(0).rows() + parts.get(1).rows()).isBetween(1950L, 2000L);
    }

    // The workload's rows just fit the budget at the last snapshot of the first stream, and at the first of the second.
    @ParameterizedTest
    @ValueSource(ints = {19_600, 78_400})
    void aWorkloadThatWouldFitTheBudgetLeavesHalfOfItToOtherQueries(int rows) {
        Fixture table = Fixture.of(
                "columns: {g: long, x: long}\nbudget: 1000\nworkload: ['SELECT COUNT(*) FROM t WHERE g = 0']",
                1,
                rows,
                row -> new Object[] {row % 20L, (long) row});
        // Each asks for one budget, and they share a twentieth of the overall sample: 1000 / 1.95 rows.
        assertThat(table.estimate("SELECT SUM(x) FROM t WHERE g = 0").support()).isBetween(460L, 565L);
        assertThat(table.estimate("SELECT SUM(x) FROM t WHERE g > 0").support()).isBetween(435L, 540L);
    }

    @Test
    void theSumsOfAWorkloadThatWouldJustFitTheBudgetLeaveSomeToOtherQueries() {
        Fixture table = Fixture.of(
                "columns: {i: long, x: long}\nmeasures: [x]\nbudget: 1000\nworkload: ['SELECT SUM(x) FROM t']",
                1,
                19_600,
                row -> new Object[] {(long) row, row % 20 == 0 ? 7L : 0L});

        // They ask for half of their 980 rows, and the overall sample for a sixth of a budget: a quarter of the two.
        assertThat(table.estimate("SELECT COUNT(*) FROM t WHERE i % 20 > 0").support())
                .isBetween(180L, 300L);
    }

    @Test
    void reportsLowerStratumErrorsForRsdThanForCongressionalAllocation() {
        Function<String, Composition> composition = allocation -> {
            Random random = new Random(1);
            return Fixture.of(
                            "columns: {g: long, x: double}\nmeasures: [x]\nstrata: [g]\nbudget: 2000\nallocation: "
                                    + allocation,
                            1,
                            40_000,
                            row -> new Object[] {
                                row % 20L, 100 + (random.nextBoolean() ? 1 : -1) * (row % 20 < 4 ? 30.0 : 1)
                            })
                    .composition();
        };
        Composition congressional = composition.apply("congressional");
        // 100 rows each of 2,000: 30% × √(1/100 − 1/2000).
        assertThat(congressional.maxStratumError().orElseThrow()).isCloseTo(0.029, within(0.004));
        // Flat gives a varying stratum 0.3 / 1.36 of half the budget, 2.2 times the overall sample's 100 rows, which
        // the 16 calm strata keep. Scaled to fit, that is 177 and 81 rows, and the formula gives these ratios.
        assertThat(composition.apply("flat").maxStratumError().orElseThrow()
                        / congressional.maxStratumError().orElseThrow())
                .isCloseTo(0.736, within(0.06));
        assertThat(composition.apply("flat").averageStratumError().orElseThrow()
                        / congressional.averageStratumError().orElseThrow())
                .isCloseTo(0.78, within(0.06));
    }

    @Test
    void indexesThirteenColumnsOfEveryKind() {
        String names = IntStream.range(0, 10).mapToObj(column -> "n" + column).collect(Collectors.joining(", "));
        Random random = new Random(1);
        List<Object[]> rows = IntStream.range(0, 30_000)
                .mapToObj(row -> Stream.<Object>concat(
                                Stream.of(
                                        Sales.START.plusMinutes(row),
                                        Character.toString('a' + random.nextInt(26)),
                                        LocalDate.ofEpochDay(random.nextInt(999))),
                                Stream.generate(random::nextGaussian).limit(10))
                        .toArray())
                .toList();
        Fixture table = Fixture.of(
                "columns: {moment: timestamp, s: string, d: date, " + names.replaceAll("(n\\d)", "$1: double")
                        + "}\nindex: [moment, s, d, " + names + "]\nbudget: 3000",
                1,
                rows.size(),
                rows::get);
        String sql = "SELECT COUNT(*) FROM t WHERE s >= 'p' AND d < DATE '1971-01-01' AND n0 > 0 AND n9 < 1";
        long exact = rows.stream()
                .filter(row -> ((String) row[1]).compareTo("p") >= 0
                        && ((LocalDate) row[2]).getYear() == 1970
                        && (Double) row[3] > 0
                        && (Double) row[12] < 1)
                .count();
        assertThat((double) exact)
                .isBetween(table.estimate(sql).doubleLow(), table.estimate(sql).doubleHigh());
        assertThat(table.estimate(sql).relativeError()).isBetween(0.01, 0.15);
        assertThat((String) table.explain(sql).get("cells of")).matches("(sections|plane).*");
    }

    @Test
    void aRangeOnAnyTwoOfManyIndexColumnsGainsOverAUniformSample() {
        String names = "a, b, c, d, e, f, g, h";
        String definition = "columns: {" + names.replaceAll("(\\w)", "$1: long") + "}\nbudget: 4000\n";
        Random random = new Random(1);
        List<Object[]> rows = Stream.generate(
                        () -> random.longs(8, 0, 1000).boxed().toArray())
                .limit(40_000)
                .toList();
        Fixture uniform = Fixture.of(definition, 1, rows.size(), rows::get);
        Fixture indexed = Fixture.of(definition + "index: [" + names + "]", 1, rows.size(), rows::get);
        double[] squares = new double[2];
        int covered = 0;
        for (int trial = 0; trial < 200; trial++) {
            int first = random.nextInt(8);
            int second = (first + 1 + random.nextInt(7)) % 8;
            int low = random.nextInt(600);
            String sql = "SELECT COUNT(*) FROM t WHERE %c BETWEEN %d AND %d AND %c < %d"
                    .formatted('a' + first, low, low + 400, 'a' + second, low + 200);
            long exact = rows.stream()
                    .filter(row -> (Long) row[first] >= low
                            && (Long) row[first] <= low + 400
                            && (Long) row[second] < low + 200)
                    .count();
            Estimate estimate = indexed.estimate(sql);
            covered += estimate.doubleLow() <= exact && exact <= estimate.doubleHigh() ? 1 : 0;
            squares[0] += Math.pow(uniform.estimate(sql).doubleValue() - exact, 2);
            squares[1] += Math.pow(estimate.doubleValue() - exact, 2);
        }
        assertThat(Math.sqrt(squares[0] / squares[1])).isBetween(1.8, 5.0);
        assertThat(covered).isBetween(182, 199);
        assertThat(indexed.explain("SELECT COUNT(*) FROM t WHERE h < 300 AND c > 420"))
                .containsEntry("cells of", "plane(c, h)");
    }

    /** The root mean square error over some seeds. */
    private static double error(List<Row> rows, String sql, String structures) throws SQLException {
        try (Truth truth = new Truth(rows)) {
            return Math.sqrt(IntStream.range(0, 24)
                    .mapToDouble(seed -> Math.pow(
                            new Fixture(Sales.snapshot(rows, structures, 1500, seed))
                                            .estimate(sql)
                                            .doubleValue()
                                    - truth.number(sql),
                            2))
                    .average()
                    .orElseThrow());
        }
    }
}
