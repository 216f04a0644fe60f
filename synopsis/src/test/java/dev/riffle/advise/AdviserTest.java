package dev.riffle.advise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import dev.riffle.row.Row;
import dev.riffle.sql.SqlParser;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Sales;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class AdviserTest {
    private static final List<Row> ROWS = Sales.STEADY.rows(60_000);
    private static final List<String> QUERIES = List.of(
            "SELECT SUM(amount) FROM sales WHERE sold BETWEEN '2024-01-20 05:00:00' AND '2024-03-02 17:00:00' AND weight > 1.1",
            "SELECT store, AVG(amount) FROM sales WHERE sold > '2024-02-11 09:00:00' GROUP BY store",
            "SELECT channel, COUNT(*) FROM sales GROUP BY channel",
            "SELECT COUNT(DISTINCT discount) FROM sales",
            "SELECT AVG(amount) FROM sales WHERE product % 7 = 3 AND discount * units > 0.2");

    private static Advice advise(Shape shape, List<String> queries, OptionalDouble goal) {
        return Adviser.advise(
                MemorySynopsis.of(shape, Sales.drawn(ROWS, 1), ROWS.size()),
                shape,
                queries.stream()
                        .map(sql -> SqlParser.query(sql, "sales", shape.schema(), Instant.EPOCH))
                        .toList(),
                goal);
    }

    @Test
    void followingTheAdviceGivesAboutWhatItPredicts() {
        Advice advice = advise(Sales.shape("measures: [units]", 3000, 1), QUERIES, OptionalDouble.empty());
        Advice after = advise(advice.shape(), QUERIES, OptionalDouble.empty());

        assertThat(ShapeText.write(advice.shape()))
                .contains("measures: [amount]", "index: [sold, weight]", "distinct: [discount]", "budget: 3000");
        assertThat(advice.now().get(3)).as("refused").isEqualTo(1);
        assertThat(List.of(advice.expected().get(2), after.now().get(2))).containsOnly(0.0);
        for (int query : new int[] {0, 1, 3, 4}) {
            assertThat(after.now().get(query) / advice.expected().get(query))
                    .as(QUERIES.get(query))
                    .isBetween(0.5, 2.0);
        }
        assertThat(advice.now().get(0) / after.now().get(0)).isBetween(2.5, 10.0);
        assertThat(after.shape()).isEqualTo(advice.shape());
    }

    @Test
    void theBudgetRisesToMeetAGoalOrAStatementsOwn() {
        Shape shape = Sales.shape("", 1000, 1);
        String sql = QUERIES.get(4);

        Advice advice = advise(shape, List.of(sql), OptionalDouble.of(0.15));

        assertThat(advice.now().get(0)).isGreaterThan(0.3);
        assertThat(advise(advice.shape(), List.of(sql), OptionalDouble.empty())
                        .now()
                        .get(0))
                .isBetween(0.08, 0.2);
        assertThat(advise(shape, List.of(sql + " WITH ERROR 0.15"), OptionalDouble.empty())
                        .shape())
                .isEqualTo(advice.shape());
    }
}
