package dev.riffle.cell;

import static java.util.Objects.requireNonNull;

import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The exact statistics of all rows with one key, and the threshold below which their draws are held. */
public final class Cell {
    private static final Stats UNREAD = new Stats(new Tracked(new Schema(List.of()), List.of(), List.of()));

    private final Tracked tracked;
    private final @Nullable Cutoffs cutoffs;
    private CellKey key;
    private Stats unsent;
    // What a condenser has already passed on. Allocation goes on using it.
    private @Nullable Stats sent;
    // Rows that have left, and are yet to be sent or subtracted.
    private @Nullable Stats leaving;
    private long rows;
    private int level = Threshold.ALL;
    private double threshold = 1;
    private double rate;
    private int place;
    private long judgedRows;

    /** A new cell has threshold 1, which is right only if no row of it was ever dropped. */
    Cell(FamilySpec spec, CellKey key, Stats stats) {
        this.tracked = spec.tracked();
        this.cutoffs = spec.hasHeaps() ? new Cutoffs(tracked) : null;
        this.key = key;
        this.unsent = stats;
        this.rows = stats.rows();
    }

    /** A stored cell whose statistics may never be needed. Until they are filled in, asking for them fails. */
    public static Cell unread(FamilySpec spec, CellKey key) {
        return new Cell(spec, key, UNREAD);
    }

    public void fill(Stats stats) {
        unsent = stats;
        rows = stats.rows();
    }

    @SuppressWarnings("ReferenceEquality") // The marker is one object.
    private void requireRead() {
        if (unsent == UNREAD) {
            throw new IllegalStateException("The statistics of a cell have not been read");
        }
    }

    public CellKey key() {
        return key;
    }

    /** In a condenser, which may be told to remove rows that it never saw, this is at most the stream's count. */
    public long rows() {
        requireRead();
        return rows;
    }

    /** In a condenser these include the rows that were removed. */
    public Stats stats() {
        requireRead();
        if (sent == null || unsent.rows() == 0) {
            return sent == null ? unsent : sent;
        }
        Stats all = new Stats(tracked);
        all.merge(sent);
        all.merge(unsent);
        return all;
    }

    public int level() {
        return level;
    }

    public double threshold() {
        return threshold;
    }

    /** Null in a family without outlier heaps. */
    public @Nullable Cutoffs cutoffs() {
        return cutoffs;
    }

    public boolean isOutlier(Row row) {
        return cutoffs != null && cutoffs.isOutlier(row);
    }

    /** Lowers the threshold to a {@link Threshold} level. A higher one changes nothing. */
    public void lower(int newLevel) {
        if (newLevel > level) {
            level = newLevel;
            threshold = Threshold.value(newLevel);
        }
    }

    /** The rate that the structures last asked for, which the planner scales into a threshold. It is not stored. */
    public double rate() {
        return rate;
    }

    public void rate(double wanted) {
        rate = wanted;
    }

    /** Its place among its family's cells, once a reader has numbered them. */
    public int place() {
        return place;
    }

    public void place(int number) {
        place = number;
    }

    /** A cell of all the rows of these, which are of one group. Its key is that of the first. */
    public static Cell around(FamilySpec spec, List<Cell> parts) {
        Cell all = new Cell(spec, parts.get(0).key, new Stats(spec.tracked()));
        parts.forEach(all::merge);
        return all;
    }

    /** Whether it is new, or has over twice the rows that it had when this last gave true. */
    public boolean hasDoubled() {
        if (rows <= 2 * judgedRows) {
            return false;
        }
        judgedRows = rows;
        return true;
    }

    /** Counts a row that comes or leaves, and returns the statistics to add it to. */
    public Stats count(boolean removes) {
        rows = removes ? Math.max(0, rows - 1) : rows + 1;
        return removes ? leaving() : unsent;
    }

    public void add(Row row) {
        count(false).add(row);
    }

    /** Takes a row out of the count at once, and out of the statistics at {@link #settle}. */
    public void remove(Row row) {
        count(true).add(row);
    }

    /** The same for rows that a condenser has sent. */
    public void remove(Stats part) {
        leaving().merge(part);
    }

    /** Subtracts the removed rows. Returns false if the cell cannot have had them all. */
    public boolean settle() {
        boolean plausible = leaving == null || unsent.subtract(leaving);
        leaving = null;
        rows = unsent.rows();
        return plausible;
    }

    public boolean hasUnsent() {
        return unsent.rows() > 0 || leaving != null;
    }

    /** The statistics of the rows removed since the last call. */
    public Stats sendRemoved() {
        Stats sending = leaving();
        leaving = null;
        return sending;
    }

    private Stats leaving() {
        if (leaving == null) {
            leaving = new Stats(tracked);
        }
        return leaving;
    }

    /** The statistics of the rows added since the last call. */
    public Stats send() {
        Stats sending = unsent;
        unsent = new Stats(tracked);
        addSent(sending);
        return sending;
    }

    void rekey(CellKey wider) {
        key = wider;
    }

    void merge(Cell other) {
        rows = rows() + other.rows();
        judgedRows += other.judgedRows;
        unsent.merge(other.unsent);
        if (other.sent != null) {
            addSent(other.sent);
        }
        if (other.leaving != null) {
            remove(other.leaving);
        }
        lower(other.level);
        if (cutoffs != null) {
            cutoffs.widen(requireNonNull(other.cutoffs));
        }
    }

    private void addSent(Stats more) {
        if (sent == null) {
            sent = new Stats(tracked);
        }
        sent.merge(more);
    }
}
