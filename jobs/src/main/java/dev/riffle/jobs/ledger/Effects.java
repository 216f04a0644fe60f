package dev.riffle.jobs.ledger;

import dev.riffle.block.Doubt;
import dev.riffle.row.Row;

/** Takes what the ledger makes of changes. */
public interface Effects {
    void add(Row row);

    /** The row was added before, unless the change was taken on trust. */
    void remove(Row row);

    /** Every row that was added is gone. */
    void empty();

    void doubt(Doubt doubt);

    /** The change has been applied before, or a later one has. */
    void repeat();

    /** The change that is being applied cannot be. */
    void reject(String reason);
}
