package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.block.Snapshot;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A query that would outgrow the heap is refused, and its engine goes on. */
class RoomTest {
    private static final String COLUMNS = "columns: {id: long, body: string}\n";

    private static Fixture within(long bytes, Snapshot snapshot) {
        return new Fixture(snapshot, new QueryEngine(0, bytes));
    }

    @Test
    void groupsAndRowsCountAndEachRefusalsAdviceWorks() {
        Fixture table = Fixture.of(COLUMNS, 1, 50_000, row -> new Object[] {(long) row, "a"});
        String grouped = "SELECT id, COUNT(*) FROM t GROUP BY id";
        String filtered = "SELECT COUNT(*) FROM t WHERE id % 2 = 0";

        assertThat(within(100 << 20, table).query(grouped).rows()).hasSize(50_000);
        assertThatThrownBy(() -> within(20 << 20, table).query(grouped))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("too many groups for the 20MB", "WITH ROWS 10000");
        assertThat(within(20 << 20, table).query(grouped + " WITH ROWS 10000").rows())
                .hasSize(10_000);
        assertThat(within(20 << 20, table).estimate(filtered).value()).isEqualTo(25_000L);
        assertThatThrownBy(() -> within(2 << 20, table).query(filtered)).hasMessageContaining("too many sample rows");
    }

    @Test
    void longStringsCountOnlyWhereTheQueryKeepsThem() {
        Fixture table = within(4 << 20, Fixture.of(COLUMNS, 1, 500, row ->
                new Object[] {(long) row, row + "x".repeat(20_000)}));

        assertThat(table.estimate("SELECT COUNT(*) FROM t WHERE body LIKE '1%'").value())
                .isEqualTo(111L);
        for (String sql : List.of("SELECT body FROM t GROUP BY body", "SELECT MAX(body) FROM t")) {
            assertThatThrownBy(() -> table.query(sql)).hasMessageContaining("too many long strings");
        }
    }
}
