package dev.riffle.answer;

import dev.riffle.row.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one statement, from one snapshot.
 *
 * @param rows an {@link Estimate} in each column that depends on an aggregate, and a plain value or null in the others
 *     (group keys, {@code lower_bound}, {@code upper_bound}, {@code relative_error})
 * @param rowsRead the number of sample rows that the estimators used
 */
public record Answer(
        List<String> columns,
        List<Type> types,
        List<List<@Nullable Object>> rows,
        long snapshot,
        long rowsRead,
        List<String> warnings) {
    /** The aggregate at this place, both counted from 0. */
    public Estimate estimate(int row, int column) {
        if (rows.get(row).get(column) instanceof Estimate estimate) {
            return estimate;
        }
        throw new IllegalArgumentException(
                "Column " + columns.get(column) + " is not an aggregate; read it from rows()");
    }
}
