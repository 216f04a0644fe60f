package dev.riffle.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.answer.Answer;
import dev.riffle.store.Account;
import dev.riffle.store.Gap;
import dev.riffle.store.Rejection;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.SQLiteDataSource;

/** The client on a store that the test fills as a job would. Row n has the amount n. */
class RiffleClientTest {
    private static final String DEFINITION = "{name: Sales, columns: {amount: long, region: string},"
            + " measures: [amount], index: [amount], strata: [region], budget: 1000}";
    private static final String TOTALS = "SELECT COUNT(*), SUM(amount) FROM sales";
    private static final String SAMPLED = "SELECT SUM(amount) FROM sales WHERE MOD(amount, 7) = 3";
    private static final Rejection REJECTION = new Rejection("topic-0", 5, "not a number", "lots");

    private String url;
    private TestStore writer;
    private RiffleClient client;
    private List<Gap> gaps = List.of();

    @BeforeEach
    void open(@TempDir Path directory) {
        url = "jdbc:sqlite:" + directory.resolve("store.db");
        writer = new TestStore(url, DEFINITION);
        client = RiffleClient.connect(url);
    }

    @AfterEach
    void close() {
        client.close();
        writer.close();
    }

    @Test
    void answersAndDescribesTheLatestSnapshot() throws SQLException {
        publish(5000);
        assertTotals(client.query(TOTALS), 5000);
        publish(5000);
        assertTotals(client.query(TOTALS), 10_000);

        Description description = client.describe("SALES");
        assertThat(description.name()).isEqualTo("Sales");
        assertThat(description.snapshot()).isEqualTo(2);
        assertThat(description.rowsSeen()).isEqualTo(10_000);
        assertThat(description.rowsRejected()).isEqualTo(1);
        assertThat(description.rowsStored()).isBetween(500L, 1000L);
        assertThat(description.cells()).isBetween(4L, 500L);
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement();
                var sum = statement.executeQuery("SELECT SUM(LENGTH(payload)) FROM riffle_index"
                        + " JOIN riffle_cluster USING (stager, serial) WHERE removed_in IS NULL")) {
            assertThat(description.bytes()).isEqualTo(sum.getLong(1));
        }
        assertThat(client.describeAll()).containsExactly(description);
        assertThat(client.rejects("sales")).containsExactly(REJECTION);
    }

    @Test
    void everyAnswerNamesTheOffsetsThatKafkaDeleted() {
        publish(20_000);
        assertThat(client.query(TOTALS).warnings()).isEmpty();
        assertThat(client.describe("sales").warnings()).isEmpty();

        gaps = List.of(Gap.of("topic-0", 10, 15), Gap.of("topic-1", 0, 2), Gap.of("topic-1", 7, 8));
        publish(1);
        List<Answer> answers = new ArrayList<>();
        client.query(SAMPLED + " WITH ERROR 0.001", answers::add);
        assertThat(answers).isNotEmpty();
        answers.add(client.query(TOTALS));
        answers.add(client.query("EXPLAIN " + SAMPLED));

        List<String> warnings = client.describe("sales").warnings();
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("deleted offsets 10 to 14 of topic-0, 3 of the offsets 0 to 7 of topic-1 before");
        assertThat(answers).allSatisfy(answer -> assertThat(answer.warnings()).containsAll(warnings));
        assertThat(client.query(TOTALS).estimate(0, 0).exact()).isFalse();

        gaps = IntStream.range(0, 8)
                .mapToObj(index -> Gap.of("topic-" + index, 0, 10))
                .toList();
        publish(1);
        assertThat(client.query(TOTALS).warnings().get(0)).contains("topic-4 and 30 offsets of 3 more");
    }

    @Test
    void aSnapshotWithoutRowsCanBeQueried() {
        publish(0);
        Answer answer = client.query(TOTALS);
        assertThat(answer.estimate(0, 0).value()).isEqualTo(0L);
        assertThat(answer.estimate(0, 1).value()).isNull();
        assertThat(client.describe("sales").rowsSeen()).isZero();
    }

    @Test
    void anUnknownTableListsTheKnownOnes() {
        assertThatThrownBy(() -> client.query(TOTALS))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("none yet");
        assertThat(client.describeAll()).isEmpty();
        publish(1);
        assertThatThrownBy(() -> client.query("SELECT COUNT(*) FROM sale"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("no table 'sale'", "Did you mean 'sales'?");
        assertThatThrownBy(() -> client.rejects("flights")).hasMessageEndingWith("Its tables are: sales.");
    }

    @Test
    void aNewSnapshotFetchesOnlyItsNewBlocks() throws SQLException {
        publish(20_000);
        client.query(SAMPLED);
        publish(1);
        Answer expected;
        try (RiffleClient fresh = RiffleClient.connect(url)) {
            expected = fresh.query(SAMPLED);
        }
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            assertThat(statement.executeUpdate("DELETE FROM riffle_cluster WHERE serial IN"
                            + " (SELECT serial FROM riffle_index WHERE added_in = 1 AND removed_in IS NULL)"))
                    .isPositive();
        }
        assertThat(client.query(SAMPLED)).isEqualTo(expected);
        try (RiffleClient fresh = RiffleClient.connect(url)) {
            assertThatThrownBy(() -> fresh.query(SAMPLED)).hasMessageContaining("damaged");
        }
    }

    @Test
    void aQueryWhoseSnapshotIsCleanedUpStartsAgain() {
        publish(1000);
        AtomicInteger borrowed = new AtomicInteger();
        SQLiteDataSource source = new SQLiteDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                // The first is for connecting and the second for the index; the third is for blocks.
                if (borrowed.incrementAndGet() == 3) {
                    IntStream.range(0, 9).forEach(any -> publish(1000));
                }
                return super.getConnection();
            }
        };
        source.setUrl(url);
        try (RiffleClient slow = RiffleClient.connect(source)) {
            assertTotals(slow.query(TOTALS), 10_000);
        }
    }

    @Test
    void manyThreadsEachSeeWholeSnapshotsInOrder() {
        publish(100);
        List<CompletableFuture<Void>> readers = IntStream.range(0, 4)
                .mapToObj(any -> CompletableFuture.runAsync(
                        () -> {
                            for (long seen = 0; seen < 10; ) {
                                Answer answer = client.query(TOTALS);
                                assertTotals(answer, 100 * answer.snapshot());
                                assertThat(answer.snapshot()).isGreaterThanOrEqualTo(seen);
                                seen = answer.snapshot();
                            }
                        },
                        task -> new Thread(task).start()))
                .toList();
        IntStream.range(1, 10).forEach(any -> publish(100));
        readers.forEach(CompletableFuture::join);
    }

    @ParameterizedTest
    @ValueSource(strings = {"org.apache.flink.api.common.JobID", "org.apache.kafka.common.TopicPartition"})
    void needsNoFlinkOrKafka(String name) {
        assertThatThrownBy(() -> Class.forName(name)).isInstanceOf(ClassNotFoundException.class);
    }

    private static void assertTotals(Answer answer, long count) {
        assertThat(answer.estimate(0, 0).value()).isEqualTo(count);
        assertThat(answer.estimate(0, 1).doubleValue()).isEqualTo(count * (count + 1) / 2.0);
        assertThat(answer.estimate(0, 1).exact()).isTrue();
    }

    private void publish(int more) {
        writer.publish(
                more,
                n -> new Object[] {n, "r" + n % 3},
                Account.of(List.of(), 1, List.of(REJECTION)).plusGaps(gaps));
    }
}
