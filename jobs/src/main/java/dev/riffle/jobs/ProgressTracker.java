package dev.riffle.jobs;

import dev.riffle.store.Gap;
import dev.riffle.store.Account;
import dev.riffle.store.Position;
import dev.riffle.store.Rejection;
import dev.riffle.store.flink.Progress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows the positions and rejections of a task's arrivals. A row allocates nothing here. */
final class ProgressTracker {
    private static final long NONE = Long.MIN_VALUE;

    private final Map<String, Cursor> cursors = new HashMap<>();
    private final Deque<Rejection> rejections = new ArrayDeque<>();
    private final Map<String, Gap> gaps = new HashMap<>();
    private long rejected;
    private @Nullable Cursor current;

    void add(Arrival arrival) {
        Cursor cursor = current;
        if (cursor == null || !cursor.source.equals(arrival.source())) {
            cursor = cursors.computeIfAbsent(arrival.source(), Cursor::new);
            current = cursor;
        }
        Rejection rejection = arrival.rejection();
        if (cursor.first == NONE && (arrival.row() != null || arrival.removed() != null || rejection != null)) {
            cursor.first = arrival.next();
        }
        cursor.next = arrival.next();
        cursor.fingerprint = arrival.fingerprint();
        if (arrival.gap() != null) {
            gaps.merge(arrival.gap().source(), arrival.gap(), Gap::plus);
        }
        if (rejection != null) {
            rejected++;
            rejections.addLast(rejection);
            if (rejections.size() > Account.MAX_REJECTIONS) {
                rejections.removeFirst();
            }
        }
    }

    /** What has arrived since the last call, if anything has. */
    Optional<Progress> drain() {
        if (cursors.isEmpty()) {
            return Optional.empty();
        }
        List<Position> positions = new ArrayList<>();
        Map<String, Long> firsts = new HashMap<>();
        for (Cursor cursor : cursors.values()) {
            positions.add(new Position(cursor.source, cursor.next, cursor.fingerprint));
            if (cursor.first != NONE) {
                firsts.put(cursor.source, cursor.first);
            }
        }
        Progress progress = new Progress(
                Account.of(positions, rejected, List.copyOf(rejections)).plusGaps(List.copyOf(gaps.values())), firsts);
        cursors.clear();
        rejections.clear();
        gaps.clear();
        rejected = 0;
        current = null;
        return Optional.of(progress);
    }

    private static final class Cursor {
        final String source;
        long first = NONE;
        long next;
        String fingerprint = "";

        Cursor(String source) {
            this.source = source;
        }
    }
}
