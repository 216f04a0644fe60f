package dev.riffle.snapshot;

import dev.riffle.QueryInterruptedException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps what was last used, within a limit of bytes. A key names its content, or else the value tells what it is of. */
public final class BlockCache {
    private static final long MOST_WAIT_MILLIS = 1000;

    private record Entry(Object value, long bytes) {}

    private final long limit;
    private final Map<Object, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Object, CountDownLatch> turns = new ConcurrentHashMap<>();
    private long bytes;

    public BlockCache(long limit) {
        this.limit = limit;
    }

    long limit() {
        return limit;
    }

    synchronized <T> @Nullable T find(Object key, Class<T> type) {
        Entry entry = entries.get(key);
        return entry == null ? null : type.cast(entry.value);
    }

    /** The cached value, or else a new one of this size. Two threads may both make it. */
    public <T> T get(Object key, Class<T> type, long size, Supplier<T> make) {
        T value = find(key, type);
        if (value == null) {
            value = make.get();
            put(key, value, size);
        }
        return value;
    }

    /** Does work that others wait for if they have the same, so that a dashboard's queries read a new snapshot once. */
    <T> T inTurn(Object work, Supplier<T> make) {
        CountDownLatch own = new CountDownLatch(1);
        for (CountDownLatch other = turns.putIfAbsent(work, own); other != null; other = turns.putIfAbsent(work, own)) {
            try {
                // Beyond that the other may be stuck on its own connection.
                if (!other.await(MOST_WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
                    return make.get();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                QueryInterruptedException.check();
            }
        }
        try {
            return make.get();
        } finally {
            turns.remove(work);
            own.countDown();
        }
    }

    /** Gives a value another size, unless it has been evicted or replaced. */
    @SuppressWarnings("ReferenceEquality") // An equal one would have its own size.
    synchronized void resize(Object key, Object value, long size) {
        Entry entry = entries.get(key);
        if (entry != null && entry.value == value) {
            put(key, value, size);
        }
    }

    synchronized void put(Object key, Object value, long size) {
        Entry replaced = entries.put(key, new Entry(value, size));
        bytes += size - (replaced == null ? 0 : replaced.bytes);
        for (Iterator<Entry> oldest = entries.values().iterator(); bytes > limit && oldest.hasNext(); ) {
            bytes -= oldest.next().bytes;
            oldest.remove();
        }
    }
}
