package dev.riffle.cell;

import static java.util.Objects.requireNonNull;

import dev.riffle.row.Row;
import org.jspecify.annotations.Nullable;

/** The exact statistics of all rows with one key, and the threshold below which their draws are held. */
public final class Cell {
    private final Tracked tracked;
    private final @Nullable Cutoffs cutoffs;
    private CellKey key;
    private Stats unsent;
    // What a condenser has already passed on. Allocation goes on using it.
    private @Nullable Stats sent;
    private long rows;
    private int level = Threshold.ALL;
    private double threshold = 1;
    private double rate;

    /** A new cell has threshold 1, which is right only if no row of it was ever dropped. */
    public Cell(FamilySpec spec, CellKey key, Stats stats) {
        this.tracked = spec.tracked();
        this.cutoffs = spec.hasHeaps() ? new Cutoffs(tracked) : null;
        this.key = key;
        this.unsent = stats;
        this.rows = stats.rows();
    }

    public CellKey key() {
        return key;
    }

    public long rows() {
        return rows;
    }

    public Stats stats() {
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

    public void add(Row row) {
        rows++;
        unsent.add(row);
    }

    public boolean hasUnsent() {
        return unsent.rows() > 0;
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
        rows += other.rows;
        unsent.merge(other.unsent);
        if (other.sent != null) {
            addSent(other.sent);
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
