package dev.riffle.cell;

/** One of some {@link Cells}. It holds until they are merged or forgotten. */
public record Cell(Cells cells, int number) {
    /** In a condenser, which may be told to remove rows that it never saw, this is at most the stream's count. */
    public long rows() {
        return cells.rows(number);
    }

    /** In a condenser, only of the rows that are yet to be sent. */
    public Stats stats() {
        return cells.stats(number);
    }

    /** In a condenser these include the rows that were sent, and those that were removed. */
    public Moments moments(int slot) {
        return cells.moments(number, slot);
    }

    public double threshold() {
        return Threshold.value(cells.level(number));
    }
}
