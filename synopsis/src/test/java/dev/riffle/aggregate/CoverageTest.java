package dev.riffle.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.block.Snapshot;
import dev.riffle.query.QueryEngine;
import dev.riffle.row.Row;
import dev.riffle.sample.QueryClass;
import dev.riffle.sample.Score;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.Sales;
import java.sql.SQLException;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** 95% intervals hold the exact value often enough, and are not wide enough to hold anything. */
@Tag("slow")
class CoverageTest {
    private static final int SEEDS = 10;
    private static final int QUERIES = 20;

    private static final DoubleSummaryStatistics STOPPED_EARLY = new DoubleSummaryStatistics();

    /** Over all kinds of data, since one has too few estimates to tell 93% from 95%. */
    @AfterAll
    static void stoppingEarlyCostsNoCoverage() {
        assertThat(STOPPED_EARLY.getAverage()).isBetween(0.93, 0.995);
    }

    @ParameterizedTest
    @EnumSource
    void intervalsAreHonest(Sales kind) throws SQLException {
        List<Row> rows = kind.rows(30_000);
        Map<QueryClass, Score> scores = new EnumMap<>(QueryClass.class);
        try (Truth truth = new Truth(rows)) {
            for (int seed = 0; seed < SEEDS; seed++) {
                Snapshot snapshot = Sales.snapshot(rows, Sales.STRUCTURES, 1200, seed);
                QueryEngine engine = new QueryEngine(1 << 24);
                for (QueryClass queries : QueryClass.values()) {
                    Score score = scores.computeIfAbsent(queries, absent -> new Score());
                    queries.queries(queries.isGrouped() ? 2 : QUERIES, seed % 5)
                            .forEach(sql -> score.add(sql, engine.query(sql, name -> snapshot, null), truth));
                }
            }
        }
        assertThat(scores.values().stream()
                        .mapToDouble(Score::coverage)
                        .average()
                        .orElseThrow())
                .as("mean coverage")
                .isBetween(0.93, 0.995);
        assertThat(scores.get(QueryClass.FEW_ROWS).coverage())
                .as("coverage with few rows")
                .isGreaterThanOrEqualTo(0.93);
        assertThat(scores.values().stream().mapToDouble(Score::width).sorted().toArray()[scores.size() / 2])
                .as("median width")
                .isBetween(2.5, 5.0);
        STOPPED_EARLY.accept(scores.get(QueryClass.ERROR_TARGET).coverage());
        // A class has about 200 estimates, so a true 95% falls below 89% once in thousands.
        scores.forEach((queries, score) -> {
            assertThat(score.estimates()).as("estimates of %s", queries).isGreaterThan(100);
            assertThat(score.coverage()).as("coverage of %s", queries).isGreaterThanOrEqualTo(0.89);
        });
    }
}
