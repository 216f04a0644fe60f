package dev.riffle.jobs.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.store.Ledger;
import dev.riffle.store.Origin;
import dev.riffle.store.SnapshotExpiredException;
import dev.riffle.store.StoreReader;
import dev.riffle.store.StoredSnapshot;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Reads beside a job. Every snapshot must hold exactly the records before its positions, and none may go back. */
final class SnapshotAuditor implements AutoCloseable {
    private final Sales sales;
    private final CompletableFuture<Void> reading;
    private volatile boolean closed;
    private final AtomicInteger audited = new AtomicInteger();
    private long lastNumber;
    private long lastRows;

    SnapshotAuditor(Sales sales) {
        this.sales = sales;
        Origin.read(sales.store, sales.definition().shape(), false);
        this.reading = CompletableFuture.runAsync(this::read, task -> new Thread(task, "auditor").start());
    }

    int audited() {
        return audited.get();
    }

    @Override
    public void close() {
        closed = true;
        reading.join();
        assertThat(audited()).isPositive();
    }

    private void read() {
        try (StoreReader reader = StoreReader.open(sales.store)) {
            for (boolean last = false; !last; ) {
                last = closed;
                reader.latest("sales").ifPresent(snapshot -> audit(reader, snapshot));
                LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
            }
        }
    }

    private void audit(StoreReader reader, StoredSnapshot snapshot) {
        assertThat(snapshot.number()).isGreaterThanOrEqualTo(lastNumber);
        Ledger ledger = reader.ledger("sales").orElseThrow();
        boolean sameSnapshot = reader.latest("sales").orElseThrow().number() == snapshot.number();
        if (snapshot.number() == lastNumber || !sameSnapshot) {
            return;
        }
        try {
            Sales.Totals totals = Sales.totals(snapshot);
            assertThat(totals).isEqualTo(sales.sentBefore(ledger.positions()));
            assertThat(totals.rows()).isGreaterThanOrEqualTo(lastRows);
            lastNumber = snapshot.number();
            lastRows = totals.rows();
            audited.incrementAndGet();
        } catch (SnapshotExpiredException e) {
            assertThat(reader.latest("sales").orElseThrow().number()).isGreaterThan(snapshot.number());
        }
    }
}
