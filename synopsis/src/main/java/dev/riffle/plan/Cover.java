package dev.riffle.plan;

/**
 * How much of a cell a condition covers.
 *
 * @param share a guess at the share of the rows that match, taking them to be spread evenly over the cell's ranges. A
 *     wrong guess widens an interval but biases nothing.
 * @param isOpen whether an undecided term reads something that the cells below a node may know better
 */
public record Cover(Kind kind, double share, boolean isOpen) {
    static final Cover NONE = new Cover(Kind.NONE, 0, false);
    static final Cover ALL = new Cover(Kind.ALL, 1, false);

    /** Of a node whose children know more. */
    static final Cover OPEN = new Cover(Kind.UNKNOWN, 1, true);

    public enum Kind {
        NONE,
        ALL,
        /** The condition cuts only ranges of the cell, so the share is about right. */
        GEOMETRIC,
        /** It also asks what the cell does not know, so the share is only an upper guess. */
        UNKNOWN
    }

    public boolean isNone() {
        return kind == Kind.NONE;
    }

    public boolean isAll() {
        return kind == Kind.ALL;
    }
}
