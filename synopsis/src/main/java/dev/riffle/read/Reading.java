package dev.riffle.read;

import dev.riffle.row.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sample rows read from the cut cells of a plan.
 *
 * @param depth the factor by which stopping early scaled the inclusion probabilities; infinite if all were read
 * @param hasOutliers whether every outlier was read, so that the cut-offs bound the other rows
 * @param stop the match at which reading stopped, if the rows before it are an equal-probability sample
 */
public record Reading(
        List<Batch> batches,
        End end,
        double depth,
        boolean hasOutliers,
        @Nullable Row stop) {
    /** Why reading ended. */
    public enum End {
        ALL,
        ROWS,
        MATCHES
    }

    public int size() {
        return batches.stream().mapToInt(Batch::size).sum();
    }

    public boolean isComplete() {
        return end == End.ALL;
    }
}
