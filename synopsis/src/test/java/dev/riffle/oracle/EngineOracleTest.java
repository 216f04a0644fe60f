package dev.riffle.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.InvalidInputException;
import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.query.QueryEngine;
import dev.riffle.row.Values;
import dev.riffle.testing.fixture.MemorySynopsis;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Generated queries through condensers, blocks and estimators, beside DuckDB on the same rows. */
@Tag("slow")
class EngineOracleTest {
    private static final int QUERIES = Integer.getInteger("oracle.queries", 700);
    private static final long SEED = Long.getLong("oracle.seed", 6);
    private static final String DISTINCT_REFUSAL = "cannot be told from a sample";

    /** Definitions that lead plans to different families of cells. */
    enum Structures {
        NONE("measures: [qty]"),
        BY_TIME("""
                measures: [qty, price, score]
                index: [ts, qty]
                small_groups: [region, item]
                strata: [region]
                distinct: [item]"""),
        LIVE("""
                measures: [qty, price]
                index: [qty]
                small_groups: [region, item]
                strata: [paid]
                recent: ts
                percentiles: [qty, small, price, score]
                distinct: [item, note, id]"""),
        BY_PLANES("measures: [qty, price]\nindex: [qty, ts, region, score, small]"),
        BY_VALUE("""
                measures: [qty, small, price, rate]
                index: [region, price, due, score]
                small_groups: [small, paid, note]
                strata: [paid, small]
                workload: ["SELECT SUM(qty) FROM t WHERE score > 10"]""");

        private final String settings;

        Structures(String settings) {
            this.settings = settings;
        }

        Snapshot snapshot(Table table, int budget) {
            String columns = Table.SCHEMA.columns().stream()
                    .map(column -> "  " + column.name() + ": " + column.type() + "\n")
                    .collect(Collectors.joining());
            String yaml = "name: t\nbudget: " + budget + "\ncolumns:\n" + columns + settings;
            return MemorySynopsis.of(
                    DefinitionReader.parse(yaml, Path.of("."), List.of()).shape(), table.rows(), 170);
        }
    }

    private final QueryEngine engine = new QueryEngine(64 << 20);
    private final Failures failures = new Failures();
    private int compared;

    @ParameterizedTest
    @EnumSource
    void answersEqualDuckDbsWhenTheBudgetHoldsEveryRow(Structures structures) throws SQLException {
        Table table = Table.generate(SEED, 400);
        Snapshot snapshot = structures.snapshot(table, table.rows().size());
        QueryGenerator generator =
                new QueryGenerator(SEED + 100L * structures.name().length(), List.of("{any}", "region"));
        try (DuckDb duckDb = new DuckDb(table)) {
            for (int i = 0; i < QUERIES; i++) {
                QueryGenerator.Generated query = generator.next();
                failures.check(
                        query.sql(),
                        () -> duckDb.queryUnlessOutOfRange(query.sql()).flatMap(expected -> {
                            compared++;
                            Answer answer = engine.query(query.sql(), name -> snapshot, null);
                            return query.difference(expected, values(answer))
                                    .or(() -> estimates(answer)
                                            .filter(estimate -> !estimate.exact())
                                            .findFirst()
                                            .map(estimate -> "  not marked exact: " + estimate));
                        }));
            }
        }
        failures.assertNone();
        assertThat(compared).isGreaterThan(QUERIES * 95 / 100);
    }

    @ParameterizedTest
    @EnumSource
    void valuesMarkedExactEqualDuckDbsWithASmallBudget(Structures structures) throws SQLException {
        Table table = Table.generate(SEED + 1, 4000);
        Snapshot snapshot = structures.snapshot(table, 500);
        QueryGenerator generator =
                new QueryGenerator(SEED + 1000L * structures.name().length(), List.of("region", "item", "small"));
        Dice dice = new Dice(SEED);
        List<Estimate> seen = new ArrayList<>();
        try (DuckDb duckDb = new DuckDb(table)) {
            for (int i = 0; i < QUERIES; i++) {
                QueryGenerator.Generated query = generator.next();
                String sql = query.sql() + dice.pick("", "", "", " WITH ROWS 60", " WITH ERROR 0.3");
                failures.check(
                        sql,
                        () -> duckDb.queryUnlessOutOfRange(query.allGroups())
                                .flatMap(groups -> answerUnlessDistinctIsRefused(sql, snapshot)
                                        .flatMap(answer -> {
                                            estimates(answer).forEach(seen::add);
                                            return falsePromise(query, groups, answer)
                                                    .or(() -> silentlyIncomplete(query, duckDb, answer));
                                        })));
            }
        }
        failures.assertNone();
        assertThat(seen.stream().filter(Estimate::exact).count()).isGreaterThan(QUERIES / 20);
        assertThat(seen.stream().filter(estimate -> !estimate.exact()).count()).isGreaterThan(QUERIES);
    }

    /** Not generated, since DuckDB has other rules for ties, for values without spread and for NULLs in row values. */
    @ParameterizedTest
    @EnumSource
    void modesPairsAndRowValuesEqualDuckDbs(Structures structures) throws SQLException {
        Table table = Table.generate(SEED, 2000);
        Snapshot snapshot = structures.snapshot(table, table.rows().size());
        String sql = """
                SELECT paid, MODE(region), MODE() WITHIN GROUP (ORDER BY item), CORR(qty, price), REGR_SLOPE(score, small),
                  CORR(price * rate, price) FILTER (WHERE small > 0),
                  COUNT(*) FILTER (WHERE small IS NOT NULL AND region IS NOT NULL
                    AND (small, region) NOT IN ((1, 'north'), (2, 'south')))
                FROM t GROUP BY paid ORDER BY paid""";
        try (DuckDb duckDb = new DuckDb(table)) {
            assertThat(RowDiff.between(duckDb.query(sql), values(engine.query(sql, name -> snapshot, null))))
                    .isEmpty();
        }
    }

    private Optional<Answer> answerUnlessDistinctIsRefused(String sql, Snapshot snapshot) {
        try {
            return Optional.of(engine.query(sql, name -> snapshot, null));
        } catch (InvalidInputException e) {
            if (e.getMessage().contains(DISTINCT_REFUSAL)) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** The first value that is marked exact and is not that of its group in DuckDB. */
    private static Optional<String> falsePromise(
            QueryGenerator.Generated query, List<List<Object>> groups, Answer answer) {
        int keys = query.keyColumns();
        Map<List<Object>, List<Object>> byKey = new HashMap<>();
        groups.forEach(group -> byKey.put(key(group, keys), group));
        for (List<Object> row : answer.rows()) {
            List<Object> expected = byKey.get(key(row, keys));
            for (int column = keys; column < row.size(); column++) {
                if (row.get(column) instanceof Estimate estimate
                        && estimate.exact()
                        && (expected == null || !RowDiff.same(expected.get(column), estimate.value()))) {
                    return Optional.of("  column " + column + "  DuckDB "
                            + (expected == null ? "has no such group" : RowDiff.show(expected))
                            + "\n            Riffle " + RowDiff.show(row));
                }
            }
        }
        return Optional.empty();
    }

    /** An answer of exact values and no warning claims to be the whole result. */
    private static Optional<String> silentlyIncomplete(QueryGenerator.Generated query, DuckDb duckDb, Answer answer) {
        if (!answer.warnings().isEmpty() || !estimates(answer).allMatch(Estimate::exact)) {
            return Optional.empty();
        }
        return duckDb.queryUnlessOutOfRange(query.sql())
                .flatMap(expected -> query.difference(expected, values(answer)))
                .map(difference -> "  all exact and without a warning, but\n" + difference);
    }

    private static List<Object> key(List<Object> row, int keys) {
        return row.subList(0, keys).stream().map(Values::canonical).toList();
    }

    private static Stream<Estimate> estimates(Answer answer) {
        return answer.rows().stream()
                .flatMap(List::stream)
                .filter(Estimate.class::isInstance)
                .map(Estimate.class::cast);
    }

    private static List<List<Object>> values(Answer answer) {
        return answer.rows().stream()
                .map(row -> row.stream()
                        .map(value -> value instanceof Estimate estimate ? estimate.value() : value)
                        .toList())
                .toList();
    }
}
