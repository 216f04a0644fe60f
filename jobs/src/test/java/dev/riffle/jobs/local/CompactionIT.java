package dev.riffle.jobs.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.store.Gap;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Topics from which Kafka's log cleaner removes records. */
class CompactionIT {
    private static final String[] UPSERTS = {"key=id", "source.upserts=true"};

    @TempDir
    Path directory;

    @Test
    void aDeleteThatKafkaRemovedUnreadTakesTheExactMark() {
        SalesTopic sales = new SalesTopic(directory, 1);
        sales.kafka.compact(sales.topic, Duration.ZERO);
        send(sales, 1, 10);
        send(sales, 2, 20);
        sales.runToEnd(1, UPSERTS);

        send(sales, 1, null);
        awaitRemoval(sales, 2);
        sales.runToEnd(1, UPSERTS);

        assertThat(sales.account().gaps())
                .singleElement()
                .extracting(Gap::first)
                .isEqualTo(2L);
        assertThat(sales.query("SELECT COUNT(*) FROM sales").estimate(0, 0).exact())
                .isFalse();

        sales.runToEnd(sales.untilEnd(1, true), UPSERTS);

        assertThat(sales.published()).contains(new SalesTopic.Totals(2, 20, 0));
    }

    @Test
    void rowsThatWereReplacedWhileDeletesLastAreNoLoss() {
        SalesTopic sales = new SalesTopic(directory, 1);
        sales.kafka.compact(sales.topic, Duration.ofHours(1));
        send(sales, 1, 10);
        sales.runToEnd(1, UPSERTS);

        send(sales, 1, 11);
        send(sales, 1, 12);
        awaitRemoval(sales, 1);
        sales.runToEnd(1, UPSERTS);

        assertThat(sales.published()).contains(new SalesTopic.Totals(2, 12, 0));
        assertThat(sales.notices).noneMatch(notice -> notice.contains("compacts"));

        sales.runToEnd(sales.untilEnd(1, true));

        assertThat(sales.notices).anyMatch(notice -> notice.contains("compacts") && notice.contains("source.upserts"));
    }

    private static void send(SalesTopic sales, long id, Integer amount) {
        sales.kafka.send(List.of(new ProducerRecord<>(
                sales.topic, Long.toString(id), amount == null ? null : SalesTopic.message(id, amount))));
    }

    /** The cleaner works only behind newer records. These are all of one row, which has no amount. */
    private static void awaitRemoval(SalesTopic sales, long offset) {
        SalesTopic.eventually().until(() -> {
            send(sales, 99, 0);
            return sales.kafka.read(sales.topic).stream().noneMatch(record -> record.offset() == offset);
        });
    }
}
