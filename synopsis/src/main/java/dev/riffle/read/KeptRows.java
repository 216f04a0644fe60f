package dev.riffle.read;

import dev.riffle.block.BlockInfo;
import dev.riffle.row.Columns;
import dev.riffle.row.RowSizes;
import dev.riffle.snapshot.EraView;
import dev.riffle.snapshot.HeldRows;
import java.util.AbstractList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of rows that one query keeps on the heap, each once for all its grouping sets. Beyond a quarter of the cache's
 * size, a block's long texts are let go, and read again if the query asks for one. Not thread-safe.
 */
public final class KeptRows {
    private record Source(EraView view, BlockInfo block) {}

    private static final String PURPOSE = "sample rows";
    // Beside its values, a row has its weight and its places in cells, and a text its object.
    private static final int ROW_BYTES = 24;
    private static final int TEXT_BYTES = 44;
    // A row of a cut cell has its place, slice, weight and group.
    private static final int READ_BYTES = 40;

    private final Room room;
    private final IdentityHashMap<BlockInfo, HeldRows> blocks = new IdentityHashMap<>();
    private long keptBulk;
    private @Nullable Source lastSource;
    private @Nullable Columns lastRows;

    public KeptRows(Room room) {
        this.room = room;
    }

    /** The rows of a block as the query has kept them, or else these. */
    HeldRows orElse(BlockInfo block, HeldRows held) {
        return blocks.getOrDefault(block, held);
    }

    /** The same rows in a form that the query may keep, of which it reads so many. */
    HeldRows keep(EraView view, BlockInfo block, HeldRows held, int read) {
        room.take((long) READ_BYTES * read, PURPOSE);
        return blocks.computeIfAbsent(block, absent -> lighten(new Source(view, block), held));
    }

    private HeldRows lighten(Source source, HeldRows held) {
        Columns rows = held.rows;
        long[] bulks = held.texts().bulks();
        long bulk = held.texts().bulk();
        long bytes = rows.size() * (RowSizes.withoutTexts(rows.schema()) + ROW_BYTES)
                + held.texts().characters()
                + TEXT_BYTES * held.texts().count();
        boolean keepsBulk = bulk == 0 || keptBulk + bulk <= source.view.cacheBytes() / 4;
        room.take(keepsBulk ? bytes : bytes - bulk, PURPOSE);
        if (keepsBulk) {
            keptBulk += bulk;
            return held;
        }
        return held.over(rows.withDictionaries(column -> {
            List<String> texts = rows.column(column).dictionary();
            return bulks[column] == 0 ? texts : new Absent(source, column, texts.size());
        }));
    }

    @SuppressWarnings("ReferenceEquality") // Each block has one.
    private Columns read(Source source) {
        Columns rows = lastRows;
        if (rows == null || source != lastSource) {
            rows = source.view.rows(source.block).rows;
            lastRows = rows;
            lastSource = source;
        }
        return rows;
    }

    private final class Absent extends AbstractList<String> {
        private final Source source;
        private final int column;
        private final int size;

        Absent(Source source, int column, int size) {
            this.source = source;
            this.column = column;
            this.size = size;
        }

        @Override
        public String get(int code) {
            return read(source).column(column).dictionary().get(code);
        }

        @Override
        public int size() {
            return size;
        }
    }
}
