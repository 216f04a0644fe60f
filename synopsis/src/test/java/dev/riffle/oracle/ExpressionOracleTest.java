package dev.riffle.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.expression.Expression;
import dev.riffle.row.Row;
import dev.riffle.sql.Scalars;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ExpressionOracleTest {
    private static final int EXPRESSIONS = Integer.getInteger("oracle.expressions", 5000);
    private static final long SEED = Long.getLong("oracle.seed", 1);

    @Test
    void generatedExpressionsEqualDuckDbs() throws SQLException {
        Table table = Table.generate(SEED, 60);
        ExpressionGenerator generator = new ExpressionGenerator(new Dice(SEED));
        Failures failures = new Failures();
        Set<String> compared = new HashSet<>();
        Set<String> generated = new HashSet<>();
        try (DuckDb duckDb = new DuckDb(table)) {
            while (generated.size() < EXPRESSIONS) {
                String sql = generator.any(1 + generated.size() % 3);
                if (generated.add(sql)) {
                    failures.check(
                            sql,
                            () -> duckDb.queryUnlessOutOfRange("SELECT " + sql + " FROM t ORDER BY id")
                                    .flatMap(expected -> {
                                        compared.add(sql);
                                        return difference(sql, table, expected);
                                    }));
                }
            }
        }
        failures.assertNone();
        assertThat(compared.size()).isGreaterThan(EXPRESSIONS * 95 / 100);
    }

    private static Optional<String> difference(String sql, Table table, List<List<Object>> expected) {
        Expression expression = Scalars.parse(sql, Table.SCHEMA);
        // Each row also shows the inputs, so that a difference can be read on its own.
        List<List<Object>> actual = new ArrayList<>();
        for (int i = 0; i < table.rows().size(); i++) {
            Row row = table.rows().get(i);
            List<Object> inputs = expression.inputs().stream().map(row::value).toList();
            expected.get(i).addAll(inputs);
            actual.add(Stream.concat(Stream.of(expression).map(e -> e.evaluate(row::value)), inputs.stream())
                    .toList());
        }
        return RowDiff.between(expected, actual);
    }
}
