package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.riffle.InvalidInputException;
import dev.riffle.answer.Estimate;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.maintain.Alteration;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.sample.Blocks;
import dev.riffle.sample.QueryClass;
import dev.riffle.sample.Score;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Rows;
import dev.riffle.testing.fixture.Sales;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class AlterationTest {
    private static final List<Row> ROWS = Sales.HEAVY.rows(24_000);
    private static final String BEFORE =
            "measures: [amount]\nindex: [sold]\nsmall_groups: [channel]\nstrata: [store]\ndistinct: [product]\n";

    private static Snapshot firstHalf(long seed) {
        return Sales.snapshot(ROWS.subList(0, 12_000), BEFORE, 1000, seed);
    }

    private static Fixture goOn(Snapshot snapshot, Shape wanted) {
        MemorySynopsis synopsis = Blocks.altered(snapshot, wanted, false);
        Sales.drawn(ROWS, wanted.seed()).subList(12_000, 24_000).forEach(row -> synopsis.add(0, row));
        return new Fixture(synopsis.publish());
    }

    @ParameterizedTest
    @CsvSource({"400, 1500", "1500, 400"})
    void aChangeStreamTakesABudgetThatPaysForOtherPlanes(int before, int after) throws SQLException {
        String structures = "measures: [amount]\nindex: [sold, weight, store, product, units]";
        List<Row> rows = Sales.drawn(ROWS, 1).subList(0, 6000);
        MemorySynopsis first = MemorySynopsis.ofChanges(Sales.shape(structures, before, 1), 1);
        rows.subList(0, 4000).forEach(row -> first.add(0, row));
        MemorySynopsis second = Blocks.altered(first.publish(), Sales.shape(structures, after, 1), true);
        rows.subList(4000, 6000).forEach(row -> second.add(0, row));
        rows.subList(0, 1000).forEach(row -> second.remove(0, row));
        Fixture sales = new Fixture(second.publish());
        assertThat(sales.estimate("SELECT COUNT(*) FROM sales")).isEqualTo(new Estimate(5000L, 5000L, 5000L, true, 0));
        try (Truth truth = new Truth(rows.subList(1000, 6000))) {
            for (String filter : List.of("weight < 1 AND units > 3", "weight < 1 AND store < 's2'")) {
                String sql = "SELECT COUNT(*) FROM sales WHERE " + filter;
                assertThat(truth.number(sql))
                        .isBetween(
                                sales.estimate(sql).doubleLow(),
                                sales.estimate(sql).doubleHigh());
            }
        }
    }

    private static Shape shape(String yaml) {
        return DefinitionReader.parse("name: t\nbudget: 400\n" + yaml, Path.of("."), List.of())
                .shape();
    }

    static Stream<Arguments> changes() {
        return Stream.of(
                Arguments.of(BEFORE, 500, true),
                Arguments.of(BEFORE, 4000, false),
                Arguments.of(BEFORE + "allocation: flat", 1000, false),
                Arguments.of("measures: [amount]\nindex: [sold]", 1000, true),
                Arguments.of(
                        "measures: [units, amount]\nindex: [weight, sold]\nsmall_groups: [product]\nstrata: [channel]",
                        1000,
                        false));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void staysWithinTheBudgetAndHonest(String structures, int budget, boolean inPlace) throws SQLException {
        Score score = new Score();
        try (Truth truth = new Truth(ROWS)) {
            for (int seed = 0; seed < 4; seed++) {
                Shape wanted = Sales.shape(structures, budget, seed);
                Fixture table = goOn(firstHalf(seed), wanted);
                assertThat(new Alteration(Sales.shape(BEFORE, 1000, seed), wanted, false).isInPlace())
                        .isEqualTo(inPlace);
                assertThat(Blocks.total(table, BlockInfo::rowsStored)).isBetween(budget * 9L / 10, (long) budget);
                assertThat(Blocks.total(table, BlockInfo::cells)).isLessThanOrEqualTo(budget / 2);
                assertThat(table.estimate("SELECT SUM(amount) FROM sales").exact())
                        .isTrue();
                for (QueryClass queries : List.of(
                        QueryClass.RANGE, QueryClass.AD_HOC, QueryClass.STRATUM_IN_PERIOD, QueryClass.ROW_LIMIT)) {
                    queries.queries(queries.isGrouped() ? 1 : 30, seed)
                            .forEach(sql -> score.add(sql, table.query(sql), truth));
                }
                score.add("SELECT SUM(amount) FROM sales", table.query("SELECT SUM(amount) FROM sales"), truth);
            }
        }
        assertThat(score.coverage()).isGreaterThanOrEqualTo(0.93);
        assertThat(score.width()).isBetween(2.0, 6.0);
    }

    @Test
    void oldRowsKeepTheirRatesUnderAHigherBudget() {
        Snapshot before = firstHalf(1);
        Snapshot after =
                Blocks.altered(before, Sales.shape(BEFORE, 4000, 1), false).publish();

        for (String sql : QueryClass.AD_HOC.queries(10, 1)) {
            assertThat(new Fixture(after).estimate(sql).doubleValue())
                    .isCloseTo(new Fixture(before).estimate(sql).doubleValue(), withinPercentage(1e-6));
        }
        assertThat(goOn(before, after.shape()).partitions().get(0L))
                .filteredOn(block -> block.content() == Content.HEADER && block.era() == 0)
                .extracting(block -> (long) block.rowsStored())
                .containsExactly(Blocks.total(before, BlockInfo::rowsStored));
    }

    @Test
    void aNewStructureIsExactOnlyForNewRows() {
        Fixture table = goOn(firstHalf(1), Sales.shape(BEFORE.replace("[channel]", "[product]"), 1000, 1));
        String sql = "SELECT COUNT(*) FROM sales WHERE product = 1";

        assertThat(table.estimate(sql).exact()).isFalse();
        assertThat(table.explain(sql).get("cells of")).asString().contains("overall", "small groups(product)");
        assertThat(table.composition().parts())
                .noneMatch(part -> part.structure().contains("channel"));
        assertThat(table.composition().notes())
                .containsExactly("12,000 rows came under an earlier definition, and kept its structures");
    }

    @Test
    void anAddedColumnIsNullInOldRowsAndSaysSo() {
        Shape before = shape("columns: {id: long, x: long}\nmeasures: [x]\nindex: [id]");
        Shape after = shape(
                "columns: {tip: long, id: long, twice: {type: long, as: 2 * x}, x: long, all: {type: long, as: x + tip}}\n"
                        + "measures: [x, tip]\nindex: [id]\ndistinct: [tip, x]");
        Draws draws = new Draws(1);
        MemorySynopsis synopsis = Blocks.altered(
                MemorySynopsis.of(
                        before,
                        LongStream.range(0, 50)
                                .mapToObj(id -> Rows.of(before.schema(), draws.ofPosition(0, id), id, 3L))
                                .toList(),
                        100),
                after,
                false);
        LongStream.range(50, 60)
                .forEach(id -> synopsis.add(0, Rows.of(after.schema(), draws.ofPosition(0, id), 7L, id, 6L, 3L, 10L)));
        Fixture table = new Fixture(synopsis.publish());

        assertThat(table.estimate("SELECT SUM(twice) FROM t").exact()).isTrue();
        assertThat(table.estimate("SELECT SUM(twice) FROM t").doubleValue()).isEqualTo(360);
        for (String sql : List.of(
                "SELECT SUM(tip) FROM t",
                "SELECT 7 * COUNT(*) FROM t WHERE tip = 7",
                "SELECT 7 * COUNT(\"all\") FROM t")) {
            assertThat(table.estimate(sql).doubleValue()).isEqualTo(70);
            assertThat(table.estimate(sql).exact()).isFalse();
            assertThat(table.query(sql).warnings()).singleElement().asString().contains("was added after");
        }
        assertThat(table.estimate("SELECT SUM(tip) FROM t WHERE id >= 50").exact())
                .isTrue();
    }

    @Test
    void refusesASketchThatDoesNotCoverThePast() {
        Fixture table = goOn(
                firstHalf(1),
                Sales.shape(BEFORE.replace("distinct: [product]", "distinct: [weight, product]"), 1000, 1));

        assertThat(table.estimate("SELECT COUNT(DISTINCT product) FROM sales").doubleValue())
                .isCloseTo(60, within(2.0));
        assertThatThrownBy(() -> table.query("SELECT COUNT(DISTINCT weight) FROM sales"))
                .hasMessageContaining("before its sketch was added");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "columns: {at: date} | false | columns.x: stored long, wanted (none)",
                "columns: {at: date, x: double} | false | columns.x: stored long, wanted double",
                "columns: {at: date, x: long};seed: 2 | false | seed: stored 1, wanted 2",
                "columns: {at: date, x: long};partition: {column: at, by: day} | false | partition: stored (none)",
                "columns: {at: date, x: long};strata: [x] | true | strata: stored [], wanted [x]",
                "columns: {at: date, x: long, y: long} | true | columns.y: new"
            })
    void refusesWhatThePastCannotFollow(String yaml, boolean changeStream, String message) {
        assertThatThrownBy(() -> new Alteration(
                        shape("columns: {at: date, x: long}"), shape(yaml.replace(';', '\n')), changeStream))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aUnionIsAsGoodAsOneStream() throws SQLException {
        Score united = new Score();
        Score single = new Score();
        try (Truth truth = new Truth(ROWS)) {
            for (int seed = 0; seed < 4; seed++) {
                Shape shape = Sales.shape(BEFORE + "partition: {column: sold, by: month}", 600, seed);
                Map<Boolean, List<Row>> parts = Sales.drawn(ROWS, seed).stream()
                        .collect(Collectors.partitioningBy(row -> row.code(2) % 2 == 0));
                Fixture both = new Fixture(Blocks.united(
                        MemorySynopsis.of(shape, parts.get(true), 5000),
                        MemorySynopsis.of(shape, parts.get(false), 5000)));
                Fixture one = new Fixture(MemorySynopsis.of(shape, Sales.drawn(ROWS, seed), 5000));
                assertThat(both.estimate("SELECT SUM(amount) FROM sales"))
                        .isEqualTo(one.estimate("SELECT SUM(amount) FROM sales"));
                for (String sql : QueryClass.AD_HOC.queries(60, seed)) {
                    united.add(sql, both.query(sql), truth);
                    single.add(sql, one.query(sql), truth);
                }
            }
        }
        assertThat(united.coverage()).isGreaterThanOrEqualTo(0.92);
        assertThat(united.medianError() / single.medianError()).isBetween(0.7, 1.4);
    }
}
