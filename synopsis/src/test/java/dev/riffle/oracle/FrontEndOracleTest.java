package dev.riffle.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.sql.SqlParser;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks what the front end makes of whole queries, by running them with a full scan. */
@Tag("slow")
class FrontEndOracleTest {
    private static final Table TABLE = Table.generate(2, 150);
    private static DuckDb duckDb;

    @BeforeAll
    static void load() throws SQLException {
        duckDb = new DuckDb(TABLE);
    }

    @AfterAll
    static void close() throws SQLException {
        duckDb.close();
    }

    private static List<List<Object>> run(String sql) {
        return FullScan.run(SqlParser.query(sql, Table.NAME, Table.SCHEMA, Instant.EPOCH), TABLE.rows());
    }

    @Test
    void generatedQueriesEqualDuckDbs() {
        QueryGenerator generator = new QueryGenerator(Long.getLong("oracle.seed", 2), List.of("{any}"));
        Failures failures = new Failures();
        List<String> compared = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            QueryGenerator.Generated query = generator.next();
            failures.check(
                    query.sql(),
                    () -> duckDb.queryUnlessOutOfRange(query.sql()).flatMap(expected -> {
                        compared.add(query.sql());
                        return query.difference(expected, run(query.sql()));
                    }));
        }
        failures.assertNone();
        assertThat(compared.size()).isGreaterThan(950);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // An alias with the name of a column: the column wins, but for a whole term of ORDER BY.
                "SELECT -small AS small, COUNT(*) FROM t GROUP BY small ORDER BY small",
                "SELECT -small AS small, COUNT(*) FROM t GROUP BY small ORDER BY (small)",
                "SELECT -small AS small, COUNT(*) FROM t GROUP BY small ORDER BY small + 0",
                "SELECT -small AS small, COUNT(*) FROM t GROUP BY small ORDER BY t.small",
                "SELECT small % 2 AS small, COUNT(*) FROM t WHERE small > 1 GROUP BY small ORDER BY 1, 2",
                "SELECT small + 10 AS small FROM t GROUP BY small HAVING small > 3 ORDER BY 1",
                "SELECT region, SUM(qty) AS qty FROM t GROUP BY region HAVING qty > 0 ORDER BY qty",
                "SELECT region, COUNT(*) AS note FROM t GROUP BY region HAVING note > 9 ORDER BY SUM(qty)",
                "SELECT small + 1 AS z, z * 2, COUNT(*) c, c + 1 FROM t WHERE z > 1 GROUP BY z HAVING c > z ORDER BY z + c, z",
                "SELECT (small + 1) * 2, COUNT(*) FROM t GROUP BY small + 1 ORDER BY 1",
                "SELECT X.Region, \"SMALL\", sum(x.\"qty\") \"a \"\"b\"\"\" FROM \"T\" AS x GROUP BY REGION, x.small ORDER BY ALL",
                "SELECT region, paid, COUNT(*) FROM t GROUP BY ALL ORDER BY ALL DESC NULLS FIRST",
                "SELECT 1, 'a', COUNT(*), SUM(qty), MIN(note) FROM t WHERE FALSE GROUP BY ALL",
                "SELECT 'a', COUNT(*) FROM t WHERE id < 0 GROUP BY 1",
                "SELECT 'a' AS k, COUNT(*) FROM t GROUP BY ROLLUP(k) ORDER BY 1",
                "SELECT region, COUNT(*) FROM t WHERE id < 0 GROUP BY ROLLUP(region)",
                "SELECT COALESCE(region, 'all'), GROUPING(region), COUNT(*) FROM t GROUP BY ROLLUP(region) ORDER BY ALL",
                "SELECT paid, region, small, COUNT(*) FROM t GROUP BY paid, ROLLUP((region, small)) ORDER BY ALL",
                "SELECT paid, region, COUNT(*) FROM t GROUP BY GROUPING SETS ((paid, region), paid, (), ()) ORDER BY ALL",
                "SELECT paid, region, COUNT(*) FROM t GROUP BY (paid, region), paid ORDER BY ALL",
                "SELECT COUNT(*) FROM t GROUP BY ()",
                "SELECT region FROM t GROUP BY region ORDER BY COUNT(*) DESC, 1 OFFSET 1 ROW FETCH NEXT ROW ONLY",
                "SELECT region FROM t GROUP BY region ORDER BY 1 OFFSET 1 LIMIT 2",
                "SELECT ALL region FROM t GROUP BY region ORDER BY 1 LIMIT ALL",
                "SELECT COUNT(1), COUNT(NULL), SUM(ALL qty), SUM(paid), SUM(CAST(qty > 1 AS INT)), MEAN(qty) FROM t",
                "SELECT 1 FROM t HAVING COUNT(*) > 1000",
                "SELECT /* a /* nested */ comment; */ COUNT(*) -- WHERE FALSE\n FROM t WHERE note = '--' OR small == 1;",
                "SELECT COUNT(*) FROM t WHERE small = '2.4' OR price = '0.249' OR due = '2020-01-31 10:00:00' OR paid = 'yes'",
                "SELECT COUNT(*) FROM t WHERE qty > 1 IS TRUE OR small = 2 IS NULL",
            })
    void writtenQueriesEqualDuckDbs(String sql) throws SQLException {
        assertThat(RowDiff.between(duckDb.query(sql), run(sql))).isEmpty();
    }
}
