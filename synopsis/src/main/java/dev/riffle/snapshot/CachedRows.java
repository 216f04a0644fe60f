package dev.riffle.snapshot;

import dev.riffle.row.Columns;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a reader keeps of a block of rows from one snapshot to the next. Thread-safe. */
final class CachedRows {
    // A row has a weight and a place among the held ones, and in each family a box. Few families sort their rows.
    private static final int BYTES_PER_ROW = 40;
    private static final int BYTES_PER_BOX = 4;

    private static final int LONGEST_SHARED = 64;

    private final Columns rows;
    private final HeldRows.Texts texts;
    private final @Nullable RowBoxes[] boxes;
    private volatile @Nullable HeldRows latest;

    CachedRows(Columns rows, int families) {
        boxes = new RowBoxes[families];
        this.rows = rows.withDictionaries(column -> shared(rows.column(column).dictionary(), rows.size()));
        texts = HeldRows.Texts.of(rows);
    }

    /** Texts that repeat are mostly those of other blocks too. As one object each, a query knows them again at a glance. */
    private static List<String> shared(List<String> texts, int rows) {
        if (texts.size() > rows / 2) {
            return texts;
        }
        return texts.stream()
                .map(text -> text.length() <= LONGEST_SHARED ? text.intern() : text)
                .toList();
    }

    /** Its rows in the snapshot that an object stands for, which has dropped some of them. */
    HeldRows at(Object snapshot, Supplier<BitSet> dropped) {
        HeldRows held = latest;
        if (held == null || !held.isAt(snapshot)) {
            held = new HeldRows(snapshot, rows, dropped.get(), texts, boxes);
            latest = held;
        }
        return held;
    }

    /** About what it takes on the heap, if its rows are looked for in so many families. */
    long bytes(int families) {
        return rows.bytes() + (BYTES_PER_ROW + (long) BYTES_PER_BOX * families) * rows.size();
    }
}
