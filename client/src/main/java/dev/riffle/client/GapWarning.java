package dev.riffle.client;

import dev.riffle.answer.Answer;
import dev.riffle.store.Gap;
import dev.riffle.store.StoredSnapshot;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells every reader of a snapshot that Kafka deleted some of its input unread, or that changes were rejected. */
final class GapWarning {
    private static final int MAX_NAMED = 5;

    private GapWarning() {}

    /** At most one warning for each kind of gap. */
    static List<String> of(StoredSnapshot snapshot) {
        return Stream.concat(ofDeleted(snapshot).stream(), ofRejected(snapshot).stream())
                .toList();
    }

    private static List<String> ofRejected(StoredSnapshot snapshot) {
        long changes = snapshot.gaps().stream()
                .filter(Gap::isRejectedChanges)
                .mapToLong(Gap::offsets)
                .sum();
        String name = snapshot.shape().name();
        return changes == 0
                ? List.of()
                : List.of(
                        "'" + name + "' may count rows that its table no longer has: " + changes + " update, delete or"
                                + " truncate event(s) were rejected. No value or interval allows for them, not even an exact"
                                + " one. See 'riffle rejects " + name + "'.");
    }

    private static List<String> ofDeleted(StoredSnapshot snapshot) {
        List<Gap> gaps =
                snapshot.gaps().stream().filter(gap -> !gap.isRejectedChanges()).toList();
        if (gaps.isEmpty()) {
            return List.of();
        }
        String named = gaps.stream().limit(MAX_NAMED).map(Gap::toString).collect(Collectors.joining(", "));
        String others = gaps.size() <= MAX_NAMED
                ? ""
                : " and "
                        + gaps.stream().skip(MAX_NAMED).mapToLong(Gap::offsets).sum() + " offsets of "
                        + (gaps.size() - MAX_NAMED) + " more partition(s)";
        return List.of("Rows may be missing from '" + snapshot.shape().name() + "': Kafka deleted " + named + others
                + " before they were read. No value or interval allows for them, not even an exact one.");
    }

    static Answer addTo(Answer answer, StoredSnapshot snapshot) {
        return new Answer(
                answer.columns(),
                answer.types(),
                answer.rows(),
                answer.snapshot(),
                answer.rowsRead(),
                Stream.concat(of(snapshot).stream(), answer.warnings().stream()).toList());
    }
}
