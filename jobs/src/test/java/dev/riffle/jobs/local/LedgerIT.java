package dev.riffle.jobs.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.definition.Definition;
import dev.riffle.jobs.ledger.LedgerHead;
import dev.riffle.jobs.savepoint.Savepoints;
import dev.riffle.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ledger through runs, savepoints and its own loss. */
class LedgerIT {
    private static final String[] CHANGES = {"source.format=debezium-json", "key=id"};

    @TempDir
    Path directory;

    private final ChangingTable table = new ChangingTable(1, 0, 3000);

    private static String[] changes(String... more) {
        return Stream.concat(Stream.of(CHANGES), Stream.of(more)).toArray(String[]::new);
    }

    @Test
    void withoutItsStateDirectoryARunTrustsWholeOldRowsAndSaysSo() throws IOException {
        SalesTopic sales = new SalesTopic(directory, 2);
        table.isFull = true;
        table.change(4000).sendTo(sales);
        sales.runToEnd(2, CHANGES);
        assertThat(sales.notices).singleElement().asString().contains("skipped.operations");
        FileUtils.deleteDirectory(sales.stateDirectory().toFile());

        sales.runToEnd(2, CHANGES);
        assertThat(sales.notices).containsOnlyOnce(LedgerHead.INCOMPLETE);
        assertThat(sales.published()).as("no event was unchecked yet").contains(table.totals());

        table.change(2000).sendTo(sales);
        sales.runToEnd(1, CHANGES);
        assertRightButNotExact(sales, "The ledger of 'sales' is incomplete");

        sales.runToEnd(sales.untilEnd(2, true), CHANGES);
        assertThat(sales.published()).contains(table.totals());
        assertThat(sales.stateDirectory()
                        .resolve("sales/riffle-checkpoints")
                        .toFile()
                        .list())
                .hasSize(1);
    }

    @Test
    void aStoreThatLostCommitsStopsTheJobAndItsCheckpointRestoresAll() throws IOException {
        SalesTopic sales = new SalesTopic(directory, 1);
        Path lagging = directory.resolve("lagging.db");
        try (LocalRun run = sales.start(1, CHANGES)) {
            for (int round = 0; round < 4; round++) {
                table.change(300).sendTo(sales);
                SalesTopic.eventually()
                        .untilAsserted(() -> assertThat(sales.published()).contains(table.totals()));
                if (round == 0) {
                    Servers.execute(sales.store, "backup to " + lagging);
                }
            }
            Servers.execute(sales.store, "restore from " + lagging);
            table.change(300).sendTo(sales);

            assertThatThrownBy(() -> run.await(Duration.ofMinutes(1)))
                    .hasMessageContainingAll("has lost commits", "newest checkpoint");
        }

        try (Stream<Path> files = Files.walk(sales.stateDirectory())) {
            Path newest = files.filter(file -> file.endsWith("_metadata"))
                    .max(Comparator.comparing(file -> file.toFile().lastModified()))
                    .orElseThrow();
            sales.runToEnd(from(sales, newest.getParent(), 1), CHANGES);
        }

        assertThat(sales.published()).contains(table.totals());
    }

    @Test
    void aTopicThatHasLostItsStartIsNamed() {
        SalesTopic sales = new SalesTopic(directory, 1);
        table.change(100).sendTo(sales);
        sales.kafka.deleteBefore(sales.topic, 0, 10);
        sales.runToEnd(1, CHANGES);
        assertThat(sales.notices).anyMatch(notice -> notice.contains("deleted the start of the topic"));
    }

    @Test
    void withoutALedgerChangesAndATruncateAreTakenOnTrust() {
        SalesTopic sales = new SalesTopic(directory, 1);
        table.isFull = true;
        table.change(1000).truncate();
        table.change(4000).sendTo(sales);
        sales.runToEnd(2, changes("source.ledger=false"));
        assertRightButNotExact(sales, "source.ledger is false");
        assertThat(sales.stateDirectory().resolve("sales/riffle-checkpoints")).doesNotExist();
    }

    @Test
    void theLedgerOutlivesRunsThatDoNotReplaceItAndServesAnyFeed() throws IOException {
        SalesTopic sales = new SalesTopic(directory, 1);
        table.change(2000).sendTo(sales);
        sales.runToEnd(1, CHANGES);
        List<Path> missing = List.of(directory.resolve("missing.jsonl"));
        assertThatThrownBy(() -> sales.start(new RunOptions(missing, false, sales.stateDirectory(), 1, true), CHANGES))
                .isInstanceOf(InvalidInputException.class);
        sales.start(new RunOptions(List.of(), false, sales.stateDirectory(), 1, true), changes("publish_every=1h"))
                .close();

        sales.runToEnd(1, changes("store=jdbc:sqlite:" + directory.resolve("trial.db")));

        // A file that grows, and then the topic again.
        Path file = table.change(500).writeTo(directory.resolve("more.jsonl"));
        RunOptions ofFile = new RunOptions(List.of(file), false, sales.stateDirectory(), 2, false);
        sales.runToEnd(ofFile, CHANGES);
        Files.write(
                file,
                Files.readAllBytes(table.change(500).writeTo(directory.resolve("end"))),
                StandardOpenOption.APPEND);
        sales.runToEnd(ofFile, CHANGES);
        table.change(500).sendTo(sales);
        sales.runToEnd(1, CHANGES);
        assertThat(sales.published()).contains(table.totals());
    }

    @Test
    void repeatsGoByKafkasTimeAndOldKeysLeaveTheLedger() {
        SalesTopic sales = new SalesTopic(directory, 2);
        String[] hourly = {"key=id", "source.deduplicate=1h"};
        Instant start = Instant.now().minus(Duration.ofHours(20));
        List<String> first = LongStream.range(0, 5000)
                .mapToObj(id -> SalesTopic.message(id, 1))
                .toList();
        sales.kafka.sendAt(sales.topic, start, first);
        sales.kafka.sendAt(sales.topic, start.plusSeconds(3000), first.subList(1, 2001));
        sales.runToEnd(2, hourly);
        assertThat(sales.published()).contains(new SalesTopic.Totals(5000, 5000, 0));
        assertThat(sales.account().rowsRepeated()).isEqualTo(2000);

        try (LocalRun run = sales.start(2, hourly)) {
            for (int round = 1; round <= 3; round++) {
                long rows = 5000 + round * 3000L;
                sales.kafka.sendAt(sales.topic, start.plus(Duration.ofHours(5L * round)), first.subList(0, 3000));
                SalesTopic.eventually()
                        .failFast(() -> run.await(Duration.ZERO))
                        .untilAsserted(
                                () -> assertThat(sales.published()).contains(new SalesTopic.Totals(rows, rows, 0)));
            }
            run.stop();
        }
        Path saved = directory.resolve("saved");
        Savepoints.bootstrap(sales.definition(hourly), sales.stateDirectory(), Optional.empty(), saved);
        assertThat(Savepoints.inspect(saved, 0).ledger().orElseThrow().keys()).isBetween(3000L, 3500L);
    }

    @Test
    void theLedgerPassesThroughBootstrapMergeAndAlter() throws Exception {
        SalesTopic sales = new SalesTopic(directory, 2);
        ChangingTable other = new ChangingTable(2, 10_000, 1000);
        Path own = bootstrap(sales, "own", table.change(3000));
        Path others = bootstrap(sales, "others", other.change(1000));
        Path overlapping = bootstrap(sales, "overlapping", new ChangingTable(3, 0, 3000).change(100));
        Path both = directory.resolve("both");
        assertThatThrownBy(() -> Savepoints.merge(List.of(own, overlapping), both))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("have the key");
        Savepoints.merge(List.of(own, others), both);
        Savepoints.LedgerSize size = Savepoints.inspect(both, 0).ledger().orElseThrow();
        assertThat(size.isComplete()).isTrue();
        assertThat(size.rows()).isEqualTo(table.rows.size() + other.rows.size()).isLessThan(size.keys());

        table.change(1000).replay(2000);
        table.sendTo(sales);
        sales.runToEnd(from(sales, both, 3), CHANGES);
        assertThat(sales.published()).contains(table.totals().plus(other.totals()));

        String[] edited = changes(
                "budget=300", "columns={id: long, twice: {type: long, as: 2 * amount}, region: string, amount: long}");
        Path altered = directory.resolve("altered");
        assertThat(Savepoints.alter(
                        sales.definition(edited),
                        Optional.empty(),
                        directory.resolve("elsewhere"),
                        directory.resolve("bare")))
                .anyMatch(line -> line.startsWith("No ledger"));
        assertThat(Savepoints.alter(sales.definition(edited), Optional.empty(), sales.stateDirectory(), altered))
                .noneMatch(line -> line.contains("ledger"));
        other.change(1000).replay(1000);
        other.sendTo(sales);
        sales.runToEnd(from(sales, altered, 1), edited);
        assertThat(sales.published()).contains(table.totals().plus(other.totals()));
        assertThat(sales.query("SELECT COUNT(*) FROM sales WHERE twice <> 2 * amount OR twice IS NULL")
                        .estimate(0, 0)
                        .doubleValue())
                .isZero();
    }

    @Test
    void flinksOwnSavepointHasTheLedger() throws Exception {
        SalesTopic sales = new SalesTopic(directory, 2);
        Definition definition = sales.definition(CHANGES);
        try (SessionCluster cluster = new SessionCluster(directory, 3)) {
            LocalJob job = cluster.submit(SessionCluster.prepare(definition), 2);
            table.change(3000).sendTo(sales);
            awaitTable(sales, job);
            Path taken = cluster.stop(job, SavepointFormatType.CANONICAL);
            assertThat(Savepoints.inspect(taken, 0).ledger().orElseThrow().rows())
                    .isEqualTo(table.rows.size());

            table.replay(2000);
            table.change(1000).sendTo(sales);
            awaitTable(sales, cluster.restore(definition, 3, taken));
        }
    }

    @Test
    void aDeleteLeavesTheGroupThatItsRowWasLookedUpIn() throws IOException {
        SalesTopic sales = new SalesTopic(directory, 1);
        Path zones = Files.writeString(directory.resolve("zones.csv"), "code,zone\nr0,north\n");
        String[] joined = changes(
                "lookups=[{name: zones, file: '" + zones + "', match: region = code}]", "small_groups=[zones.zone]");
        String event = "{\"op\": \"%s\", \"%s\": {\"id\": %d, \"region\": \"r0\", \"amount\": 1}}";
        sales.kafka.send(
                sales.topic,
                IntStream.range(0, 2000)
                        .mapToObj(id -> event.formatted("c", "after", id))
                        .toList());
        sales.runToEnd(1, joined);

        Files.writeString(zones, "code,zone\nr0,south\n");
        sales.kafka.send(
                sales.topic,
                IntStream.range(0, 700)
                        .mapToObj(
                                id -> id < 500 ? event.formatted("d", "before", id) : event.formatted("u", "after", id))
                        .toList());
        sales.runToEnd(1, joined);
        Answer answer = sales.query("SELECT zones.zone, COUNT(*) FROM sales GROUP BY 1 ORDER BY 1");
        assertThat(answer.rows())
                .containsExactly(
                        List.of("north", new Estimate(1300L, 1300L, 1300L, true, 0)),
                        List.of("south", new Estimate(200L, 200L, 200L, true, 0)));
    }

    @Test
    void rowsMoveBetweenPeriodsThatExpireAndATruncateEmptiesThemAll() {
        SalesTopic sales = new SalesTopic(directory, 3);
        // Amounts count days from 1970, and the last of them below a million is in September 1972.
        String[] monthly = changes(
                "columns.day={type: timestamp, from: amount, format: epoch_days}",
                "partition={column: day, by: month, retain: 3mo}",
                "budget=100");
        String kept = "SELECT COUNT(*) FROM sales WHERE day < DATE '1973-01-01'";
        for (int round = 0; round < 3; round++) {
            if (round == 2) {
                table.truncate();
            }
            table.change(6000).replay(3000);
            table.sendTo(sales);
            sales.runToEnd(1 + round, monthly);
            long oldest = LocalDate.of(1972, 6, 1).toEpochDay();
            long rows = table.rows.values().stream()
                    .filter(sale -> sale.amount() >= oldest && sale.amount() < 1000)
                    .count();
            assertThat(sales.query(kept).estimate(0, 0)).isEqualTo(new Estimate(rows, rows, rows, true, 0));
        }
    }

    private void assertRightButNotExact(SalesTopic sales, String why) {
        Answer answer = sales.query("SELECT COUNT(*), SUM(amount) FROM sales");
        assertThat(answer.estimate(0, 0)).isEqualTo(new Estimate(table.totals().rows(), null, null, false, 0));
        assertThat(answer.estimate(0, 1).doubleValue())
                .isEqualTo((double) table.totals().amount());
        assertThat(answer.warnings()).singleElement().asString().contains(why, "--fresh");
    }

    private void awaitTable(SalesTopic sales, LocalJob job) {
        SalesTopic.eventually()
                .failFast(job.result()::isDone)
                .ignoreExceptionsInstanceOf(RiffleException.class)
                .untilAsserted(() -> assertThat(sales.published()).contains(table.totals()));
    }

    private Path bootstrap(SalesTopic sales, String name, ChangingTable history) throws IOException {
        List<Path> files = List.of(history.writeTo(directory.resolve(name + ".jsonl")));
        Savepoints.bootstrap(
                sales.definition(CHANGES),
                (scratch, state) -> LocalRun.start(scratch, new RunOptions(files, true, state, 2, false), notice -> {})
                        .await(),
                Optional.empty(),
                directory.resolve(name));
        return directory.resolve(name);
    }

    private static RunOptions from(SalesTopic sales, Path savepoint, int parallelism) {
        return new RunOptions(List.of(), true, sales.stateDirectory(), parallelism, false, Optional.of(savepoint));
    }
}
