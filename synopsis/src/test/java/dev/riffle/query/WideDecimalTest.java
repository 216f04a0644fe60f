package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.sample.Blocks;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Rows;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns of more than 18 digits, whose values mostly differ only where a double cannot tell. */
@Tag("slow")
class WideDecimalTest {
    private static final String COLUMNS = "columns: {id: long, g: string, k: 'decimal(30,10)', x: 'decimal(38,18)'}\n";
    private static final String STRUCTURES =
            "key: [id]\nmeasures: [x]\nstrata: [g]\nsmall_groups: [k]\nindex: [x, id]\ndistinct: [x]\npercentiles: [x]\n";
    private static final BigDecimal NEAR = new BigDecimal("123456789012.000000000000000000");
    private static final BigDecimal KEY = new BigDecimal("10000000000000000000.0000000000");

    private static Shape shape(String yaml) {
        return DefinitionReader.parse("name: t\n" + yaml, Path.of("."), List.of())
                .shape();
    }

    private static BigDecimal amount(Random random) {
        BigDecimal any = new BigDecimal(new BigInteger(random.nextInt(110), random), 18);
        return switch (random.nextInt(8)) {
            case 0 -> null;
            case 1 -> any.negate();
            case 2, 3 -> any;
            case 4 -> NEAR.negate().add(BigDecimal.valueOf(random.nextInt(50), 18));
            default -> NEAR.add(BigDecimal.valueOf(random.nextInt(50), 18));
        };
    }

    /** Inserts, updates and deletes through three tasks. */
    private static void churn(MemorySynopsis synopsis, Shape shape, List<Row> live, long first, Random random) {
        for (long change = first; change < first + 4000; change++) {
            int kind = live.isEmpty() ? 0 : random.nextInt(10);
            long id = change;
            if (kind >= 6) {
                Collections.swap(live, random.nextInt(live.size()), live.size() - 1);
                Row before = live.remove(live.size() - 1);
                id = before.code(0);
                synopsis.remove((int) (id % 3), before);
            }
            if (kind < 8) {
                BigDecimal key = KEY.add(BigDecimal.valueOf(random.nextInt(4), 10));
                Row row = Rows.of(shape.schema(), 0, id, "g" + random.nextInt(3), key, amount(random));
                row = row.withDraw(new Draws(shape.seed()).ofKey(row, shape.key()));
                live.add(row);
                synopsis.add((int) (id % 3), row);
            }
            if (change % 900 == 0) {
                synopsis.publish();
            }
        }
    }

    private static Connection duckDb(List<Row> rows) throws SQLException {
        Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        try (Statement statement = connection.createStatement()) {
            statement.execute("SET threads = 1");
            statement.execute("CREATE TABLE t (id BIGINT, g VARCHAR, k DECIMAL(30,10), x DECIMAL(38,18))");
            statement.execute(rows.stream()
                    .map(row -> "(%d, '%s', '%s', %s)"
                            .formatted(
                                    row.code(0),
                                    row.text(1),
                                    row.text(2),
                                    row.isNull(3) ? "NULL" : "'" + row.text(3) + "'"))
                    .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
        }
        return connection;
    }

    /** Holds an answer of a key and one aggregate to DuckDB's, and counts its values that are exact, covered and missed. */
    private static int[] compare(Fixture table, Connection duckDb, String sql) throws SQLException {
        Map<Object, Object> truth = new HashMap<>();
        try (Statement statement = duckDb.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                truth.put(result.getObject(1), result.getObject(2));
            }
        }
        int[] counts = new int[3];
        Answer answer = table.query(sql);
        for (int row = 0; row < answer.rows().size(); row++) {
            Object key = answer.rows().get(row).get(0);
            assertThat(truth).as(sql).containsKey(key);
            Object expected = truth.get(key);
            Estimate estimate = answer.estimate(row, 1);
            if (estimate.exact() && expected instanceof Double number) {
                assertThat(estimate.doubleValue()).as(sql).isCloseTo(number, withinPercentage(1e-7));
            } else if (estimate.exact()) {
                assertThat(estimate.value()).as(sql).isEqualTo(expected);
            }
            counts[estimate.exact() ? 0 : covers(estimate, expected) ? 1 : 2]++;
        }
        return counts;
    }

    private static boolean covers(Estimate estimate, Object truth) {
        return truth == null
                || ((estimate.low() == null || exactly(estimate.low()).compareTo(exactly(truth)) <= 0)
                        && (estimate.high() == null || exactly(estimate.high()).compareTo(exactly(truth)) >= 0));
    }

    private static BigDecimal exactly(Object number) {
        return new BigDecimal(number.toString());
    }

    private static List<String> filtered(Random random) {
        List<String> queries = new ArrayList<>();
        for (String aggregate :
                List.of("SUM(x)", "COUNT(x)", "MIN(x)", "MAX(x)", "SUM(x + k % 1)", "QUANTILE_DISC(x, 0.5)")) {
            for (String operator : List.of("<", "<=", "=", "<>", ">=", ">")) {
                BigDecimal limit = NEAR.add(BigDecimal.valueOf(random.nextInt(50), 18));
                queries.add("SELECT %s, %s FROM t WHERE x %s %s GROUP BY 1"
                        .formatted(
                                random.nextBoolean() ? "g" : "k",
                                aggregate,
                                operator,
                                random.nextInt(3) == 0 ? limit.negate() : limit));
            }
            queries.add("SELECT g, %s FROM t WHERE k IN (%s1, %s3) AND id %% 2 = 0 GROUP BY 1"
                    .formatted(aggregate, "10000000000000000000.000000000", "10000000000000000000.000000000"));
        }
        return queries;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aSampleHasExactSumsAfterDeletesAndAnAlteration(int seed) throws SQLException {
        Random random = new Random(seed);
        Shape shape = shape(COLUMNS + STRUCTURES + "budget: 800\nseed: " + seed);
        MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 3);
        List<Row> live = new ArrayList<>();
        churn(synopsis, shape, live, 0, random);
        churn(synopsis, shape, live, 4000, random);
        Fixture before = new Fixture(synopsis.publish());
        Shape smaller = shape(COLUMNS + STRUCTURES + "budget: 600\nseed: " + seed);
        Fixture altered = new Fixture(Blocks.altered(before, smaller, true).publish());

        int[] all = new int[3];
        try (Connection duckDb = duckDb(live)) {
            for (Fixture table : List.of(before, altered)) {
                for (String aggregate : List.of("SUM(x)", "AVG(x)", "COUNT(x)", "STDDEV_POP(x)")) {
                    assertThat(compare(table, duckDb, "SELECT g, " + aggregate + " FROM t GROUP BY 1"))
                            .containsExactly(3, 0, 0);
                    assertThat(compare(table, duckDb, "SELECT k, " + aggregate + " FROM t GROUP BY 1"))
                            .containsExactly(4, 0, 0);
                }
                for (String sql : filtered(random)) {
                    int[] counts = compare(table, duckDb, sql);
                    Arrays.setAll(all, kind -> all[kind] + counts[kind]);
                    // These have hard bounds.
                    assertThat(sql.contains("MIN(") || sql.contains("MAX(") ? counts[2] : 0)
                            .as(sql)
                            .isZero();
                }
            }
        }
        assertThat(all[2] / (double) (all[1] + all[2])).isLessThan(0.1);
        assertThat(all[1]).isGreaterThan(100);
    }

    @Test
    void aTableThatFitsTheBudgetIsExactThroughout() throws SQLException {
        Random random = new Random(5);
        Shape shape = shape(COLUMNS + STRUCTURES + "budget: 20000");
        MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 3);
        List<Row> live = new ArrayList<>();
        churn(synopsis, shape, live, 0, random);
        Fixture table = new Fixture(synopsis.publish());
        List<String> queries = filtered(random);
        queries.addAll(List.of(
                "SELECT x, COUNT(*) FROM t GROUP BY 1",
                "SELECT g, COUNT(DISTINCT x) FROM t GROUP BY 1",
                "SELECT g, MAX(k) FROM t GROUP BY 1",
                "SELECT g, SUM(k) FROM t GROUP BY 1",
                "SELECT g, MEDIAN(CAST(x AS DOUBLE)) FROM t GROUP BY 1"));
        try (Connection duckDb = duckDb(live)) {
            for (String sql : queries) {
                int[] counts = compare(table, duckDb, sql);
                assertThat(counts).as(sql).endsWith(0, 0);
                try (Statement statement = duckDb.createStatement();
                        ResultSet groups = statement.executeQuery("SELECT COUNT(*) FROM (" + sql + ")")) {
                    groups.next();
                    assertThat(counts[0]).as(sql).isEqualTo(groups.getInt(1));
                }
            }
        }
    }

    private static Fixture close(String structures, int rows) {
        return Fixture.of("columns: {n: long, x: 'decimal(38,18)'}\n" + structures, 1, rows, row ->
                new Object[] {(long) row, NEAR.add(BigDecimal.valueOf(row * 7919L % rows, 18))});
    }

    @Test
    void cutOffsThatCannotTellValuesApartMakeNoExtremeExact() {
        Fixture table = close("measures: [x]\nbudget: 200", 10_000);
        assertThat(table.estimate("SELECT MAX(x) FROM t").value()).isEqualTo(NEAR.add(BigDecimal.valueOf(9999, 18)));
        assertThat(table.estimate("SELECT MAX(x) FROM t").exact()).isTrue();

        Estimate greatest = table.estimate("SELECT MAX(x) FROM t WHERE n % 2 = 0");
        assertThat(greatest.exact()).isFalse();
        assertThat(covers(greatest, NEAR.add(BigDecimal.valueOf(9998, 18)))).isTrue();
    }

    @Test
    void outliersAreExactAsInANarrowColumn() {
        for (String type : List.of("decimal(18,2)", "decimal(38,18)")) {
            Fixture table = Fixture.of(
                    "columns: {n: long, x: '" + type + "'}\nmeasures: [x]\nbudget: 1000",
                    1,
                    20_000,
                    row -> new Object[] {
                        (long) row, new BigDecimal(row % 2000 == 0 ? 1_000_000 + row + ".10" : "500.10")
                    });
            Estimate sum = table.estimate("SELECT SUM(x) FROM t WHERE x > 500.1 AND n % 4000 = 0");
            assertThat(sum.exact()).as(type).isTrue();
            assertThat((BigDecimal) sum.value()).isEqualByComparingTo("5040000.5");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"measures: [x]", "budget: 1000"})
    void aSpreadThatDoublesLoseIsNotExact(String structures) {
        Fixture table = close(structures, 3);
        Estimate deviation = table.estimate("SELECT STDDEV_SAMP(x) FROM t");
        assertThat(deviation.exact()).isFalse();
        assertThat(1e-18).isBetween(deviation.doubleLow(), deviation.doubleHigh());
        assertThat(table.estimate("SELECT VAR_POP(x) FROM t WHERE n = 1"))
                .isEqualTo(new Estimate(0.0, 0.0, 0.0, true, 1));
    }

    @Test
    void histogramsGivePercentiles() {
        Fixture table = Fixture.of("columns: {x: 'decimal(38,18)'}\npercentiles: [x]\nbudget: 200", 1, 20_001, row ->
                new Object[] {BigDecimal.valueOf(1000L * row + 1, 2)});
        Estimate median = table.estimate("SELECT MEDIAN(x) FROM t");
        assertThat(100_000.01).isBetween(median.doubleLow(), median.doubleHigh());
        assertThat(median.doubleHigh() / median.doubleLow()).isLessThan(1.02);
    }

    @Test
    void aSumMayOutgrowItsColumn() {
        BigDecimal most = new BigDecimal("9".repeat(38));
        Fixture table = Fixture.of("columns: {x: 'decimal(38,0)'}\nmeasures: [x]\nbudget: 100", 1, 5000, row ->
                new Object[] {most.subtract(BigDecimal.valueOf(row % 2))});
        assertThat(table.estimate("SELECT SUM(x) FROM t").value())
                .isEqualTo(most.multiply(BigDecimal.valueOf(5000)).subtract(BigDecimal.valueOf(2500)));
        assertThatThrownBy(() -> table.query("SELECT SUM(x) + 1 FROM t")).hasMessageContaining("Overflow");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x = 123456789012.000000000000000001000000000000 | 1
            x > 123456789012.0000000000000000005            | 2
            x = 123456789012.0000000000000000005            | 0
            x = '123456789012.000000000000000002'           | 1
            x > 123456789012                                | 2
            x * 2 = x + 123456789012.000000000000000001     | 1
            CAST(x * (x - 123456789011) AS DECIMAL(38,18)) = 123456789012.000000123456789013 | 1
            """)
    void aComparisonSeesEveryDigit(String filter, long rows) {
        assertThat(close("measures: [x]\nindex: [x]", 3)
                        .estimate("SELECT COUNT(*) FROM t WHERE " + filter)
                        .value())
                .isEqualTo(rows);
    }

    @Test
    void splitPointsDivideCloseValues() {
        String split = "123456789012.000000000000005000";
        Fixture table = close("measures: [x]\nbudget: 200\nindex: [{column: x, splits: [" + split + "]}]", 10_000);
        Estimate sum = table.estimate("SELECT SUM(x) FROM t WHERE x < " + split);
        assertThat(sum.exact()).isTrue();
        assertThat(sum.value())
                .isEqualTo(IntStream.range(0, 5000)
                        .mapToObj(step -> NEAR.add(BigDecimal.valueOf(step, 18)))
                        .reduce(BigDecimal::add)
                        .orElseThrow());
        assertThat(ShapeText.write(table.shape())).startsWith("version: 2");
        assertThat(ShapeText.read(ShapeText.write(table.shape()))).isEqualTo(table.shape());
    }
}
