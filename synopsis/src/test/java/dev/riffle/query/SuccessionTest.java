package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.answer.Answer;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Shape;
import dev.riffle.row.Row;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Sales;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One engine follows snapshot after snapshot. It must answer as a new engine would, and fetch only what is new. */
@Tag("slow")
class SuccessionTest {
    private static final List<Row> ROWS = Sales.drawn(Sales.NULLS.rows(30_000), 1);

    private static final List<String> QUERIES = List.of(
            "SELECT SUM(amount), COUNT(*) FROM sales WHERE sold > '2024-01-09 05:00:00' AND weight < 1.3",
            "SELECT store, AVG(amount) FROM sales WHERE sold < '2024-02-11 17:00:00' GROUP BY 1",
            "SELECT product % 3, SUM(units), MEDIAN(weight) FROM sales GROUP BY 1",
            "SELECT channel, SUM(discount) FROM sales WHERE store IN ('s1', 's7') GROUP BY 1 WITH ROWS 100",
            "SELECT SUM(amount) FROM sales WHERE amount > 30 WITH ERROR 0.3");

    @ParameterizedTest
    @ValueSource(
            strings = {
                Sales.STRUCTURES,
                Sales.STRUCTURES + "recent: sold\npercentiles: [weight]",
                Sales.STRUCTURES + "partition: {column: sold, by: month}",
                "measures: [amount]\nstrata: [store, product]\nworkload: ['SELECT SUM(amount) FROM sales WHERE product > 40']",
                "measures: [amount]\nindex: [sold, weight, store, product, units]"
            })
    void answersAsANewEngineInAnyOrder(String structures) {
        List<Snapshot> snapshots = succession(Sales.shape(structures, 1200, 1));
        List<List<Answer>> expected = snapshots.stream()
                .map(snapshot -> answers(new Fixture(snapshot)))
                .toList();
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, snapshots.size()).boxed().toList());
        for (long cacheBytes : List.of(1L << 26, 600_000L)) {
            QueryEngine engine = new QueryEngine(cacheBytes);
            for (int place : order) {
                assertThat(answers(new Fixture(snapshots.get(place), engine)))
                        .as("snapshot %d", place)
                        .isEqualTo(expected.get(place));
            }
            // A reader may go back, as after a store was restored, and threads may be on different snapshots.
            Collections.shuffle(order, new Random(1));
            order.parallelStream()
                    .forEach(place -> assertThat(answers(new Fixture(snapshots.get(place), engine)))
                            .as("snapshot %d, out of order", place)
                            .isEqualTo(expected.get(place)));
        }
    }

    @Test
    void fetchesNoBlockTwice() {
        QueryEngine engine = new QueryEngine(1 << 28);
        List<Long> fetched = new ArrayList<>();
        long listed = 0;
        for (Snapshot snapshot : succession(Sales.shape(Sales.STRUCTURES, 12_000, 1))) {
            Fixture counted = new Fixture(snapshot, engine);
            answers(counted);
            counted.fetched.forEach(block -> fetched.add(block.id()));
            listed += snapshot.partitions().get(0L).size();
        }
        assertThat(fetched).doesNotHaveDuplicates();
        assertThat(fetched.size() / (double) listed).isBetween(0.2, 0.9);
    }

    @Test
    void threadsThatMeetANewSnapshotTogetherFetchItsCellsOnce() throws Exception {
        Snapshot snapshot = MemorySynopsis.of(Sales.shape(Sales.STRUCTURES, 1200, 1), ROWS, 10_000);
        QueryEngine engine = new QueryEngine(1 << 26);
        // Loading classes could outlast the patience of those that wait.
        new Fixture(snapshot).query("SELECT store, SUM(amount) FROM sales GROUP BY 1");
        new Fixture(MemorySynopsis.of(snapshot.shape(), ROWS.subList(0, 10), 10), engine)
                .query("SELECT COUNT(*) FROM sales");
        List<Fixture> readers =
                Stream.generate(() -> new Fixture(snapshot, engine)).limit(8).toList();
        CyclicBarrier start = new CyclicBarrier(readers.size());
        ExecutorService threads = Executors.newFixedThreadPool(readers.size());
        try {
            for (Future<Answer> answer : threads.invokeAll(readers.stream()
                    .<Callable<Answer>>map(reader -> () -> {
                        start.await();
                        return reader.query("SELECT store, SUM(amount) FROM sales GROUP BY 1");
                    })
                    .toList())) {
                assertThat(answer.get().rows()).hasSize(Sales.STORES + 1);
            }
        } finally {
            threads.shutdown();
        }
        assertThat(readers.stream().flatMap(reader -> reader.fetched.stream()).map(BlockInfo::id))
                .isNotEmpty()
                .doesNotHaveDuplicates();
    }

    /** Cells merge, thresholds fall, a tenth of the rows are deleted, and groups vanish with them. */
    private static List<Snapshot> succession(Shape shape) {
        MemorySynopsis synopsis = MemorySynopsis.ofChanges(shape, 1);
        List<Snapshot> snapshots = new ArrayList<>();
        for (int row = 0, next = 200; row < ROWS.size(); row++) {
            synopsis.add(0, ROWS.get(row));
            if (row % 10 == 0) {
                synopsis.remove(0, ROWS.get(row / 10));
            }
            if (row == next) {
                snapshots.add(synopsis.publish());
                next += 100 + next / 8;
            }
        }
        return snapshots;
    }

    private static List<Answer> answers(Fixture sales) {
        return QUERIES.stream().map(sales::query).toList();
    }
}
