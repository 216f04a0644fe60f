package dev.riffle.synopsis;

import dev.riffle.row.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A row that arrives, or one that a change stream takes away. */
record Change(Row row, boolean removes) {
    /** The rows that are left after these changes, in order. Removing one that is not among them does nothing. */
    static List<Row> net(List<Change> changes) {
        if (changes.stream().noneMatch(Change::removes)) {
            return changes.stream().map(Change::row).toList();
        }
        Map<Long, Row> byDraw = new LinkedHashMap<>();
        for (Change change : changes) {
            if (change.removes) {
                byDraw.remove(change.row.drawBits());
            } else {
                byDraw.put(change.row.drawBits(), change.row);
            }
        }
        return List.copyOf(byDraw.values());
    }
}
