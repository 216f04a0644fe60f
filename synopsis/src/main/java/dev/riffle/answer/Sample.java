package dev.riffle.answer;

import dev.riffle.row.Schema;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every stored row of one snapshot. Over the rows that satisfy any condition, the sum of x · weight is an unbiased
 * estimate of the stream's sum of x. Public API.
 *
 * @param rows decoded anew on each pass, from compressed bytes in memory; they do not need the store
 * @param warnings where such sums may differ from the stream's for another reason than chance
 */
public record Sample(Schema schema, long snapshot, Collection<Weighted> rows, List<String> warnings) {
    /**
     * A row of the sample.
     *
     * @param values in the schema's order
     * @param weight 1/π: the number of the stream's rows that it stands for, 1 or more
     */
    public record Weighted(List<@Nullable Object> values, double weight) {}
}
