package dev.riffle.cell;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Columns;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cells of one family. A cell stands for a set of rows: it has their exact statistics, and a threshold. Those of
 * its rows whose draw is below the threshold are held. In a family with heaps it also has {@link Cutoffs}, and in some a {@link Sketch}.
 *
 * <p>A cell is a number into flat arrays and not an object, so millions of them give the collector nothing to trace.
 */
public final class Cells {
    // After a merge the arrays shrink only if they are over this many times too long, since new cells may soon come.
    private static final long MOST_ROOM = 4;

    private final Tracked tracked;
    private final boolean isRowless;
    private final @Nullable Cutoffs cutoffs;
    private final StatsTable stats;
    private final @Nullable CellSketches sketches;
    private final @Nullable Tilts tilts;
    // What a condenser has already passed on. Allocation goes on using it.
    private @Nullable MomentsTable sent;
    // Rows that have left, and are yet to be sent or subtracted.
    private @Nullable StatsTable leaving;
    private long[] rows = {};
    private long[] judgedRows = {};
    private char[] levels = {};
    private int size;
    private boolean unread;

    Cells(FamilySpec spec) {
        this(spec, spec.sketch(), Tilts.of(spec));
    }

    /** Cells to merge a family's into, without their sketches and tilts. */
    public static Cells ofStatistics(FamilySpec spec) {
        return new Cells(spec, null, null);
    }

    private Cells(FamilySpec spec, Sketch.@Nullable Spec sketch, @Nullable Tilts tilts) {
        this.tilts = tilts;
        sketches = sketch == null ? null : new CellSketches(sketch);
        tracked = spec.tracked();
        isRowless = spec.is(FamilySpec.Trait.ROWLESS);
        cutoffs = spec.hasHeaps() ? new Cutoffs(tracked) : null;
        stats = new StatsTable(tracked, 0);
    }

    public int size() {
        return size;
    }

    /** How many there is room for. */
    int capacity() {
        return rows.length;
    }

    public Cell get(int cell) {
        return new Cell(this, Objects.checkIndex(cell, size));
    }

    public Stream<Cell> stream() {
        return IntStream.range(0, size).mapToObj(this::get);
    }

    public long rows(int cell) {
        requireRead();
        return rows[cell];
    }

    public Stats stats(int cell) {
        requireRead();
        return stats.get(cell);
    }

    public Moments moments(int cell, int slot) {
        Moments own = stats(cell).moments(slot);
        return sent == null ? own : sent.get(cell, slot).plus(own);
    }

    /** The {@link Threshold} level. */
    public int level(int cell) {
        return isRowless ? Threshold.NONE : levels[cell];
    }

    /** Whether any threshold is above 0. */
    public boolean hasThresholds() {
        for (int cell = 0; cell < size; cell++) {
            if (level(cell) != Threshold.NONE) {
                return true;
            }
        }
        return false;
    }

    /** Null in a family without outlier heaps. */
    public @Nullable Cutoffs cutoffs() {
        return cutoffs;
    }

    /** Null in a family without sketches. In a condenser, they are only of the rows that are yet to be sent. */
    public @Nullable CellSketches sketches() {
        return sketches;
    }

    /** Null in a family without tilts. In a condenser, they are only of the changes that are yet to be sent. */
    public @Nullable Tilts tilts() {
        requireRead();
        return tilts;
    }

    /** About what the sketches and tilts take on the heap. */
    public long extraBytes() {
        return (sketches == null ? 0 : sketches.bytes()) + (tilts == null ? 0 : tilts.bytes());
    }

    /** Lowers the threshold to a level. A higher one changes nothing. */
    public void lower(int cell, int level) {
        levels[cell] = (char) Math.max(levels[cell], level);
    }

    /** Gives each row its cell's level, where that is of a higher threshold than the one that the row has. */
    public void raise(int[] cellOfRow, int count, int[] levelOfRow) {
        for (int row = 0; row < count && !isRowless; row++) {
            levelOfRow[row] = Math.min(levelOfRow[row], levels[cellOfRow[row]]);
        }
    }

    /** Adds the first so many rows to their cells, and removes the others as {@link #change} does. */
    public void change(Columns changes, int[] cellOfRow, int added) {
        for (int row = 0; row < added; row++) {
            rows[cellOfRow[row]]++;
        }
        stats.add(changes, 0, added, cellOfRow, 0);
        if (tilts != null) {
            tilts.add(changes, 0, added, cellOfRow, 0, 1);
            tilts.add(changes, added, changes.size(), cellOfRow, 0, -1);
        }
        for (int row = 0; sketches != null && row < changes.size(); row++) {
            sketches.change(cellOfRow[row], changes, row, row < added ? 1 : -1);
        }
        if (added < changes.size()) {
            for (int row = added; row < changes.size(); row++) {
                rows[cellOfRow[row]] = Math.max(0, rows[cellOfRow[row]] - 1);
            }
            leaving().add(changes, added, changes.size(), cellOfRow, 0);
        }
    }

    /** Adds one row, or takes it out of the count at once and out of the statistics at {@link #settle}. */
    public void change(int cell, Columns changes, int place, boolean removes) {
        rows[cell] = removes ? Math.max(0, rows[cell] - 1) : rows[cell] + 1;
        (removes ? leaving() : stats).add(cell, changes, place);
        if (tilts != null) {
            tilts.add(changes, place, place + 1, new int[] {cell}, -place, removes ? -1 : 1);
        }
        if (sketches != null) {
            sketches.change(cell, changes, place, removes ? -1 : 1);
        }
    }

    /** Lists those of these cells that are new, or have over twice the rows that they had when they were last listed. */
    public int doubled(int[] cells, int count, int[] out) {
        int found = 0;
        for (int i = 0; i < count; i++) {
            int cell = cells[i];
            if (rows[cell] > 2 * judgedRows[cell]) {
                judgedRows[cell] = rows[cell];
                out[found++] = cell;
            }
        }
        return found;
    }

    /** Subtracts the removed rows. Returns false if some cell cannot have had them all. */
    public boolean settle() {
        boolean plausible = true;
        for (int cell = 0; cell < size; cell++) {
            if (leaving != null && leaving.rows(cell) > 0) {
                plausible &= Removals.subtract(stats.get(cell), leaving.get(cell));
            }
            rows[cell] = stats.rows(cell);
        }
        leaving = null;
        return plausible;
    }

    /** The cells that have gained or lost rows since they were last {@link #sent}. */
    public int[] unsent() {
        return IntStream.range(0, size)
                .filter(cell -> stats.rows(cell) > 0 || (leaving != null && leaving.rows(cell) > 0))
                .toArray();
    }

    /** The statistics of the rows that have left a cell since then. */
    public Stats removed(int cell) {
        return leaving().get(cell);
    }

    /** Starts the statistics of these cells again. */
    public void sent(int[] cells) {
        MomentsTable past = sent == null ? new MomentsTable(tracked.measures, rows.length) : sent;
        sent = past;
        for (int cell : cells) {
            for (int slot = 0; slot < tracked.measures; slot++) {
                past.add(cell, slot, stats.get(cell).moments(slot));
            }
            stats.clear(cell, cell + 1);
            if (tilts != null) {
                tilts.clear(cell, cell + 1);
            }
            if (sketches != null) {
                sketches.clear(cell, cell + 1);
            }
            if (leaving != null) {
                leaving.clear(cell, cell + 1);
            }
        }
    }

    void reserve(int more) {
        if (size + more > rows.length) {
            resize(size + more);
        }
    }

    /** Opens cells until there are so many. A new one has threshold 1, which is right only if no row of it was dropped. */
    public void openUpTo(int count) {
        if (count > rows.length) {
            resize(Math.max(count, rows.length + rows.length / 2));
        }
        size = count;
    }

    /** Takes in the rows of another cell, with the lower threshold and the wider cut-offs. */
    public void merge(int cell, Cells other, int from) {
        rows[cell] += other.rows(from);
        judgedRows[cell] += other.judgedRows[from];
        stats.merge(cell, other.stats, from);
        if (tilts != null) {
            tilts.merge(cell, requireNonNull(other.tilts), from);
        }
        if (other.sent != null) {
            requireNonNull(sent).add(cell, other.sent, from);
        }
        if (other.leaving != null) {
            leaving().merge(cell, other.leaving, from);
        }
        if (sketches != null) {
            sketches.merge(cell, requireNonNull(other.sketches), from);
        }
        lower(cell, other.levels[from]);
        if (cutoffs != null) {
            cutoffs.widen(cell, requireNonNull(other.cutoffs), from);
        }
    }

    /** Gives each cell a new number, or -1 to forget it. New numbers first appear in rising order, from 0. */
    void renumber(int[] numbers) {
        int count = 0;
        for (int cell = 0; cell < numbers.length; cell++) {
            if (numbers[cell] == count) {
                move(cell, count++);
            } else if (numbers[cell] >= 0) {
                merge(numbers[cell], this, cell);
            }
        }
        clear(count, size);
        size = count;
        if (rows.length > MOST_ROOM * count) {
            resize(count);
        }
    }

    /** Makes empty cells do without statistics, which may never be needed. Until they are read, asking for them fails. */
    public void deferStatistics() {
        unread = true;
    }

    /** Makes room for the statistics that were deferred, which must now be read. */
    public void expectStatistics() {
        if (unread) {
            unread = false;
            Stream.<@Nullable PerCell>of(stats, tilts)
                    .flatMap(Stream::ofNullable)
                    .forEach(column -> column.resize(rows.length));
        }
    }

    /** Reads the statistics of all cells, which are empty. */
    void readStatistics(ByteReader in) {
        for (int cell = 0; cell < size; cell++) {
            StatsCodec.read(in, stats.get(cell));
            rows[cell] = stats.rows(cell);
        }
        // A page of format 1 ends before them.
        boolean hasTilts = in.hasMore();
        for (int cell = 0; tilts != null && cell < size; cell++) {
            if (hasTilts) {
                tilts.read(in, cell, stats.get(cell));
            } else {
                tilts.forget(cell);
            }
        }
    }

    /** So many cells of a family, of which only the statistics and the tilts are read. */
    public static Cells readPage(FamilySpec spec, ByteReader in, int count) {
        Cells page = new Cells(spec, null, Tilts.of(spec));
        page.openUpTo(count);
        page.readStatistics(in);
        return page;
    }

    /** Gives the cells from a number on the statistics and the tilts of a page. */
    public void fill(int from, Cells page) {
        System.arraycopy(page.rows, 0, rows, from, page.size);
        stats.fill(from, page.stats, page.size);
        if (tilts != null) {
            tilts.fill(from, requireNonNull(page.tilts), page.size);
        }
    }

    /** About what its statistics and tilts take on the heap. */
    public long statisticsBytes() {
        return (long) Long.BYTES * rows.length * (tracked.words + 10L * tracked.texts + 3) + extraBytes();
    }

    /** Writes what {@link #readStatistics} reads, with the statistics that are given for each of these cells. */
    public void writeStatistics(ByteWriter out, int[] cells, IntFunction<Stats> given) {
        for (int cell : cells) {
            StatsCodec.write(out, given.apply(cell));
        }
        for (int i = 0; tilts != null && i < cells.length; i++) {
            tilts.write(out, cells[i], given.apply(cells[i]));
        }
    }

    /** The same for the rows that a condenser has {@link #removed} from every cell. */
    public void readRemoved(ByteReader in) {
        for (int cell = 0; cell < size; cell++) {
            StatsCodec.read(in, removed(cell));
        }
    }

    private void requireRead() {
        if (unread) {
            throw new IllegalStateException("The statistics of a cell have not been read");
        }
    }

    private StatsTable leaving() {
        if (leaving == null) {
            leaving = new StatsTable(tracked, rows.length);
        }
        return leaving;
    }

    private void resize(int capacity) {
        rows = Arrays.copyOf(rows, capacity);
        judgedRows = Arrays.copyOf(judgedRows, capacity);
        levels = Arrays.copyOf(levels, capacity);
        columns().forEach(column -> column.resize(capacity));
    }

    private void move(int from, int to) {
        if (from == to) {
            return;
        }
        rows[to] = rows[from];
        judgedRows[to] = judgedRows[from];
        levels[to] = levels[from];
        stats.move(from, to);
        if (tilts != null) {
            tilts.move(from, to);
        }
        if (sketches != null) {
            sketches.move(from, to);
        }
        if (cutoffs != null) {
            cutoffs.move(from, to);
        }
        if (sent != null) {
            sent.move(from, to);
        }
        if (leaving != null) {
            leaving.move(from, to);
        }
    }

    private void clear(int from, int to) {
        Arrays.fill(rows, from, to, 0);
        Arrays.fill(judgedRows, from, to, 0);
        Arrays.fill(levels, from, to, (char) Threshold.ALL);
        columns().forEach(column -> column.clear(from, to));
    }

    private Stream<PerCell> columns() {
        return Stream.<@Nullable PerCell>of(
                        unread ? null : stats, unread ? null : tilts, cutoffs, sketches, sent, leaving)
                .flatMap(Stream::ofNullable);
    }
}
