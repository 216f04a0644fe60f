package dev.riffle.jobs.local;

import static dev.riffle.jobs.local.SalesTopic.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Definition;
import dev.riffle.jobs.IngestJob;
import dev.riffle.jobs.source.kafka.LostOffsetsException;
import dev.riffle.store.Gap;
import dev.riffle.store.Position;
import dev.riffle.testing.Servers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Offsets that hold no row for the job: idle or new partitions, transactions, and what retention has deleted. */
@SuppressWarnings("try") // The auditor works by being open.
class OffsetsIT {
    private static final String CONTINUE = "source.kafka.on_lost_offsets=continue";

    @TempDir
    Path directory;

    @Test
    void idleAndNewPartitionsAndTransactionsAreReadToTheirEnds() {
        SalesTopic sales = new SalesTopic(directory, 2);
        try (SnapshotAuditor auditor = new SnapshotAuditor(sales)) {
            // One task has an idle partition, and one has none.
            try (LocalRun run = sales.start(3)) {
                sales.send(1000, 1);
                sales.awaitPublished(run);

                sales.growTo(4);
                sales.send(1000);
                sales.awaitPublished(run);

                sales.sendInTransaction(1000, true, () -> {});
                sales.awaitPublished(run);
                // The second send lies behind an open transaction, and comes only once that has ended.
                sales.sendInTransaction(1000, false, () -> sales.send(100, 1));
                sales.awaitPublished(run);
                eventually().untilAsserted(() -> assertReadToTheEnd(sales));
            }

            // Only markers and aborted records are deleted beyond the last row, first for a run and then for a bounded
            // one.
            for (int round = 0; round < 2; round++) {
                for (int partition = 0; partition < 4; partition++) {
                    sales.lose(partition, sales.end(partition), sales.end(partition));
                }
                sales.sendInTransaction(100, true, () -> {});
                sales.sendInTransaction(100, false, () -> {});
                sales.runToEnd(2);
                assertThat(sales.published()).contains(sales.sent());
                assertReadToTheEnd(sales);
            }
            assertThat(sales.account().gaps()).isEmpty();
        }
    }

    @Test
    void aTopicThatIsCreatedAgainUnderARunningJobEndsItWithNoneOfItsRecordsPublished() {
        SalesTopic sales = new SalesTopic(directory, 1);
        // The consumer asks so seldom that the new topic has grown past its offset when it next does.
        try (LocalRun run =
                sales.start(1, "source.kafka.properties={retry.backoff.ms: '3000', retry.backoff.max.ms: '3000'}")) {
            sales.send(100);
            sales.awaitPublished(run);
            sales.kafka.recreate(sales.topic, 1);
            sales.kafka.send(sales.topic, Collections.nCopies(300, SalesTopic.message(1, 1)));
            assertThatThrownBy(() -> run.await(Duration.ofMinutes(1)))
                    .isInstanceOf(LostOffsetsException.class)
                    .hasMessageContaining("created again");
        }
        assertThat(sales.published()).contains(sales.sent());
    }

    @Test
    void deletedOffsetsEndTheJobUnlessItMayGoOnAndThenStayOnRecord() throws Exception {
        SalesTopic sales = new SalesTopic(directory, 1);
        String first = sales.topic + "-0";
        try (SnapshotAuditor auditor = new SnapshotAuditor(sales)) {
            sales.send(10);
            sales.runToEnd(1);
            sales.send(10);

            // Deleted after the checks of the start, as if retention overtook a running job.
            IngestJob prepared = SessionCluster.prepare(sales.definition());
            sales.lose(0, 10, 15);
            try (SessionCluster cluster = new SessionCluster(directory, 1)) {
                assertThat(cluster.failure(cluster.submit(prepared, 1)))
                        .isInstanceOf(LostOffsetsException.class)
                        .hasMessageContainingAll("deleted offsets 10 to 14 of " + first, "on_lost_offsets");
            }
            assertThatThrownBy(() -> sales.start(1)).hasMessageContaining("deleted offsets 10 to 14");
            assertThat(sales.published().orElseThrow().rows()).isEqualTo(10);

            try (LocalRun run = sales.start(1, CONTINUE)) {
                sales.awaitPublished(run);
                eventually().until(() -> sales.notices.stream().anyMatch(notice -> notice.contains("lacks 5 offset")));
            }
            assertThat(sales.account().gaps()).containsExactly(new Gap(first, 10, 14, 5));

            // The checkpoint does not know this partition, and its start is gone before the job discovers it.
            sales.growTo(2);
            sales.send(20);
            sales.lose(0, 20, 22);
            sales.lose(1, 0, 3);
            try (LocalRun run = sales.start(2, CONTINUE)) {
                sales.awaitPublished(run);
                assertThat(sales.notices.get(0)).startsWith("Continuing from the checkpoint");
            }

            sales.send(10);
            sales.runToEnd(1);
            assertThat(sales.published()).contains(sales.sent());
            assertThat(sales.account().gaps())
                    .containsExactly(new Gap(first, 10, 21, 7), new Gap(sales.topic + "-1", 0, 2, 3));
        }
    }

    @Test
    void aPartitionThatEndsBeforeThePositionIsNeverReadAgain() throws Exception {
        SalesTopic sales = new SalesTopic(directory, 1);
        sales.send(10);
        sales.runToEnd(1);
        IngestJob prepared = SessionCluster.prepare(sales.definition(CONTINUE));
        sales.kafka.recreate(sales.topic, 1);

        try (SessionCluster cluster = new SessionCluster(directory, 1)) {
            assertThat(cluster.failure(cluster.submit(prepared, 1)))
                    .isInstanceOf(LostOffsetsException.class)
                    .hasMessageContainingAll("up to offset 10", "cut back");
        }
        assertThat(sales.published()).contains(sales.sent());
    }

    @Test
    void aSavepointDoesNotSkipTheStartOfAnotherTopicOfTheSameName() throws Exception {
        SalesTopic sales = new SalesTopic(directory, 1);
        sales.send(10);
        try (SessionCluster cluster = new SessionCluster(directory, 1)) {
            LocalJob job = cluster.submit(SessionCluster.prepare(sales.definition()), 1);
            sales.awaitPublished(job.result()::isDone);
            Path savepoint = cluster.stop(job, SavepointFormatType.CANONICAL);
            sales.kafka.recreate(sales.topic, 1);
            sales.send(20);

            // An empty store has no topic id to compare.
            Definition moved = sales.definition("store=jdbc:sqlite:" + directory.resolve("other.db"));
            assertThat(cluster.failure(cluster.restore(moved, 1, savepoint)))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("stored offsets do not apply");
        }
    }

    @Test
    void aTopicThatWasReadBeforeItsBrokerHadIdsIsReadOn() {
        SalesTopic sales = new SalesTopic(directory, 1);
        sales.send(10);
        sales.runToEnd(1);
        Servers.execute(sales.store, "UPDATE riffle_position SET fingerprint = '" + Uuid.ZERO_UUID + "'");

        sales.send(10);
        sales.runToEnd(1);

        assertThat(sales.published()).contains(sales.sent());
        assertThat(sales.notices).anyMatch(notice -> notice.contains("gave no id"));
    }

    private static void assertReadToTheEnd(SalesTopic sales) {
        Map<String, Position> positions = sales.account().positions();
        for (int partition = 0; partition < 4; partition++) {
            assertThat(positions.get(sales.topic + "-" + partition).next()).isEqualTo(sales.end(partition));
        }
    }
}
