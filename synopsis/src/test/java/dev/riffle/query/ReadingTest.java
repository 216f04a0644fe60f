package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.block.Snapshot;
import dev.riffle.row.Row;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Sales;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How much a query reads and fetches. */
class ReadingTest {
    private static final List<Row> ROWS = Sales.STEADY.rows(120_000);
    private static final Snapshot SNAPSHOT = Sales.snapshot(ROWS, Sales.STRUCTURES, 40_000, 1);
    private static final String AD_HOC = "SELECT SUM(units) FROM sales WHERE product % 2 = 1";
    private static Truth truth;

    private final Fixture sales = new Fixture(SNAPSHOT);

    @BeforeAll
    static void load() throws SQLException {
        truth = new Truth(ROWS);
    }

    @AfterAll
    static void close() throws SQLException {
        truth.close();
    }

    @Test
    void fetchesNoRowsForAnExactAnswer() {
        Answer answer =
                sales.query("SELECT DATE_TRUNC('day', sold), COUNT(*), SUM(amount), MAX(units) FROM sales GROUP BY 1");
        assertThat(answer.rows())
                .hasSize(Sales.DAYS)
                .allSatisfy(row -> assertThat(((Estimate) row.get(2)).exact()).isTrue());
        assertThat(answer.warnings()).isEmpty();
        assertThat(sales.fetchedRows()).isZero();
    }

    @Test
    void fetchesOnlyTheBlocksThatOverlapARange() {
        String sql =
                "SELECT SUM(amount) FROM sales WHERE sold BETWEEN '2024-02-03 07:11:00' AND '2024-02-06 18:05:00' AND weight BETWEEN 2.1 AND 2.9";
        assertCovers(sales.estimate(sql), sql);
        assertThat(sales.fetchedRows()).isBetween(1000L, 14_000L);
    }

    @Test
    void readsAtMostTheRowsAskedForAndFetchesLittleMore() {
        Answer answer = sales.query(AD_HOC + " WITH ROWS 1000");
        assertThat(answer.rowsRead()).isEqualTo(1000);
        assertCovers(answer.estimate(0, 0), AD_HOC);
        assertThat(sales.fetchedRows()).isBetween(1000L, 14_000L);
    }

    @Test
    void sharesARowLimitAmongGroupingSets() {
        assertThat(sales.query("SELECT product, SUM(discount) FROM sales GROUP BY ROLLUP (product) WITH ROWS 501")
                        .rowsRead())
                .isEqualTo(501);
    }

    @Test
    void stopsOnceTheErrorIsMetAndReportsEachRefinement() {
        List<Answer> refinements = new ArrayList<>();
        Answer answer = sales.query(AD_HOC + " WITH ERROR 0.05", refinements::add);
        assertThat(answer.estimate(0, 0).relativeError()).isBetween(0.03, 0.05);
        assertThat(answer.rowsRead()).isBetween(2000L, 12_000L);
        assertThat(answer.warnings()).isEmpty();
        assertCovers(answer.estimate(0, 0), AD_HOC);
        refinements.add(answer);
        assertThat(refinements.stream().map(Answer::rowsRead).toList())
                .hasSizeBetween(2, 5)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void readsMoreForAHigherConfidenceOrARarerMatch() {
        long usual = sales.query("SELECT COUNT(*) FROM sales WHERE product < 3 WITH ERROR 0.1")
                .rowsRead();
        assertThat(sales.query("SELECT COUNT(*) FROM sales WHERE product < 3 WITH ERROR 0.1 CONFIDENCE 0.999")
                        .rowsRead())
                .isBetween(2 * usual, 5 * usual);
        assertThat(sales.query("SELECT COUNT(*) FROM sales WHERE product = 8 WITH ERROR 0.1")
                        .rowsRead())
                .isBetween(8 * usual, 30 * usual);
    }

    @Test
    void usesTheInverseEstimatorWhenItStopsAmongEqualProbabilities() {
        String sql = "SELECT COUNT(*) FROM sales WHERE product = 2 WITH ERROR 0.15";
        Answer answer = sales.query(sql);
        // The match at which reading stopped is not among the rows read, so these are m − 1 and n − 1.
        assertThat(answer.estimate(0, 0).value())
                .isEqualTo(
                        Math.round(ROWS.size() * (double) answer.estimate(0, 0).support() / answer.rowsRead()));
        assertThat((String) sales.explain(sql).get("stopped")).contains("inverse estimators");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT product % 2, COUNT(*) FROM sales WHERE product < 9 GROUP BY 1",
                "SELECT STDDEV(discount) FROM sales WHERE product < 9"
            })
    void namesTheInverseEstimatorsOnlyWhereItUsesThem(String sql) {
        assertThat((String) sales.explain(sql + " WITH ERROR 0.2").get("stopped"))
                .contains("count of matches", "inverse sampling by priority")
                .doesNotContain("inverse estimators");
    }

    @Test
    void namesABudgetThatReachesAMissedTarget() {
        String sql = AD_HOC + " WITH ERROR 0.03";
        Fixture small = Fixture.of(ROWS, Sales.STRUCTURES, 2000);
        String warning = small.query(sql).warnings().get(0);
        assertThat(warning)
                .matches(
                        "The error target of 0.03 was not met.*a budget of about \\d+ would reach it \\(it is 2000\\)");
        int budget = Integer.parseInt(warning.replaceAll(".*about (\\d+).*", "$1"));
        assertThat(Fixture.of(ROWS, Sales.STRUCTURES, budget).estimate(AD_HOC).relativeError())
                .isBetween(0.02, 0.033);
        assertThatThrownBy(() -> small.query(sql + " BEHAVIOR 'strict'"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessage(warning);
    }

    @Test
    void fetchesOnlyNewBlocksForANewSnapshot() {
        MemorySynopsis synopsis = new MemorySynopsis(Sales.shape(Sales.STRUCTURES, 10_000, 1), 1);
        List<Row> rows = Sales.drawn(ROWS, 1);
        QueryEngine engine = new QueryEngine(1 << 26);
        rows.subList(0, 50_000).forEach(row -> synopsis.add(0, row));
        Fixture first = new Fixture(synopsis.publish(), engine);
        first.query(AD_HOC);
        rows.subList(50_000, 50_500).forEach(row -> synopsis.add(0, row));
        Fixture second = new Fixture(synopsis.publish(), engine);
        assertThat(second.estimate(AD_HOC)).isEqualTo(new Fixture(synopsis.publish()).estimate(AD_HOC));
        assertThat(second.fetchedRows()).isBetween(1L, first.fetchedRows() / 20);
    }

    @Test
    void answersTheSameWithACacheThatHoldsNothing() {
        assertThat(new Fixture(SNAPSHOT, new QueryEngine(0)).query(AD_HOC)).isEqualTo(sales.query(AD_HOC));
    }

    @Test
    void explainsWhatServedAndWhatWasRead() {
        String sql = "SELECT store, AVG(amount) FROM sales WHERE sold > '2024-02-03 07:11:00' GROUP BY store";
        Map<Object, Object> plan = sales.explain(sql);
        assertThat(plan)
                .containsEntry("cells of", "strata(store)")
                .containsKeys("cells used exactly", "  from overall");
        assertThat((String) plan.get("rows read"))
                .startsWith(String.format(Locale.ROOT, "%,d,", sales.query(sql).rowsRead()));
        assertThat(sales.explain("SELECT SUM(amount) FROM sales"))
                .containsEntry("cells of", "overall")
                .containsEntry("exact values", "1 of 1");
    }

    private static void assertCovers(Estimate estimate, String sql) {
        assertThat(estimate.exact()).isFalse();
        assertThat(truth.number(sql)).isBetween(estimate.doubleLow(), estimate.doubleHigh());
    }
}
