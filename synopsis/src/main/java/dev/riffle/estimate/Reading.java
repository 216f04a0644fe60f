package dev.riffle.estimate;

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
        List<SampleRow> rows,
        End end,
        double depth,
        boolean hasOutliers,
        @Nullable SampleRow stop) {
    /** Why reading ended. */
    public enum End {
        ALL,
        ROWS,
        MATCHES
    }

    public boolean isComplete() {
        return end == End.ALL;
    }
}
