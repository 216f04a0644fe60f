package dev.riffle.client.jdbc;

import dev.riffle.client.RiffleClient;
import java.util.HashMap;
import java.util.Map;

/**
 * One client for all open connections to a store. With a client each, a pool of ten would fetch every block ten times
 * and could fill the heap with ten caches.
 */
final class SharedClient {
    private static final Map<Settings.Store, SharedClient> OPEN = new HashMap<>();

    private final Settings.Store store;
    private final RiffleClient client;
    private int users;

    private SharedClient(Settings.Store store, RiffleClient client) {
        this.store = store;
        this.client = client;
    }

    /** Always connects anew, so that credentials that no longer hold are refused, and no lock is held meanwhile. */
    static SharedClient acquire(Settings.Store store) {
        RiffleClient fresh = RiffleClient.connect(store.url(), store.properties(), store.cacheBytes());
        SharedClient shared;
        boolean isFirst;
        synchronized (OPEN) {
            shared = OPEN.computeIfAbsent(store, any -> new SharedClient(store, fresh));
            isFirst = shared.users++ == 0;
        }
        if (!isFirst) {
            fresh.close();
        }
        return shared;
    }

    RiffleClient client() {
        return client;
    }

    void release() {
        synchronized (OPEN) {
            if (--users > 0) {
                return;
            }
            OPEN.remove(store);
        }
        client.close();
    }
}
