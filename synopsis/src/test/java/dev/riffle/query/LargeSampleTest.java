package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.row.Row;
import dev.riffle.sample.Score;
import dev.riffle.sample.Truth;
import dev.riffle.testing.fixture.Sales;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With thousands of matches in a pool, one coefficient serves all its rows. */
@Tag("slow")
class LargeSampleTest {
    @Test
    void intervalsHoldAndAreNoWiderThanTheirErrorsNeed() throws SQLException {
        List<Row> rows = Sales.STEADY.rows(100_000);
        List<String> queries = List.of(
                "SELECT product % 3, AVG(amount) FROM sales GROUP BY 1",
                "SELECT product % 2, COUNT(*) FROM sales WHERE discount = 0 GROUP BY 1",
                "SELECT product % 2, SUM(weight) FROM sales GROUP BY 1",
                "SELECT SUM(amount) FILTER (WHERE product < 5) / SUM(units) FILTER (WHERE product < 20) FROM sales");
        List<Score> scores = queries.stream().map(sql -> new Score()).toList();
        try (Truth truth = new Truth(rows)) {
            for (int seed = 0; seed < 100; seed++) {
                Fixture sales = new Fixture(Sales.snapshot(rows, "measures: [amount, units]", 15_000, seed));
                for (int query = 0; query < queries.size(); query++) {
                    scores.get(query).add(queries.get(query), sales.query(queries.get(query)), truth);
                }
            }
        }
        assertThat(scores).allSatisfy(score -> {
            assertThat(score.coverage()).isBetween(0.89, 0.995);
            assertThat(score.width()).isBetween(2.2, 3.8);
        });
    }
}
