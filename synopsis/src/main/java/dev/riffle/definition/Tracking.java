package dev.riffle.definition;

/** How a job follows the rows of its source. */
public enum Tracking {
    /** Each record is a new row. */
    NONE,
    /** Each record is a new row, unless the ledger has seen its key a short time before. */
    DEDUPLICATED,
    /** Rows change, and the ledger holds each key's current one. */
    LEDGER,
    /** Rows change, and each event is believed as it comes. */
    TRUSTED,
    /** A change stream of a table without a key, of which only inserts can be followed. */
    KEYLESS;

    public boolean hasLedger() {
        return this == DEDUPLICATED || this == LEDGER;
    }

    public boolean removesRows() {
        return this == LEDGER || this == TRUSTED;
    }
}
