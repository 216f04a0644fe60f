package dev.riffle.query;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.definition.Partitioning;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Range;
import dev.riffle.sql.Query;
import dev.riffle.synopsis.Retention;
import dev.riffle.synopsis.StoredPartition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the history of a synopsis takes from an answer, whatever the sample.
 *
 * @param spoilExactness whether a database with the stream's rows might give other values than the synopsis's "exact" ones
 */
record Caveats(List<String> warnings, boolean spoilExactness) {
    static Caveats of(Query query, Shape shape, Retention retention, List<PartitionView> views, Set<Integer> columns) {
        List<String> warnings = new ArrayList<>();
        Expression where = query.where();
        Set<Integer> unrecorded = new TreeSet<>();
        long misfits = 0;
        for (PartitionView view : views) {
            StoredPartition stored = view.stored();
            misfits += stored.misfits();
            if (!Collections.disjoint(stored.era().unrecorded(), columns) && mayMatch(where, view)) {
                stored.era().unrecorded().stream().filter(columns::contains).forEach(unrecorded::add);
            }
        }
        unrecorded.forEach(column -> warnings.add("The column " + shape.schema().name(column)
                + " was added after some of these rows came. It counts as NULL in them, so no value is marked exact"));
        if (misfits > 0) {
            warnings.add(misfitNote(misfits));
        }
        boolean spoiled = !warnings.isEmpty();
        Partitioning partitioning = shape.partitioning();
        if (partitioning != null && where != null && where.inputs().contains(partitioning.column())) {
            retention.oldestKept().ifPresent(oldest -> {
                Range expired = partitioning.before(oldest, shape.schema().type(partitioning.column()));
                if (!where.range(column -> column == partitioning.column() ? expired : Range.ANY)
                        .neverTrue()) {
                    warnings.add("The query reaches back before " + time(partitioning, oldest)
                            + ", but earlier rows have expired");
                }
            });
        }
        return new Caveats(warnings, spoiled);
    }

    static String misfitNote(long misfits) {
        return "The change stream repeated a change, or removed a row that never came (seen " + misfits
                + (misfits == 1 ? " time" : " times")
                + "). Totals may be off beyond their intervals, and none is marked exact until the synopsis is built again";
    }

    static String time(Partitioning partitioning, long partition) {
        return partitioning.start(partition).toString().replace('T', ' ');
    }

    Estimate apply(Estimate estimate) {
        return spoilExactness
                ? new Estimate(estimate.value(), estimate.low(), estimate.high(), false, estimate.support())
                : estimate;
    }

    Answer apply(Answer answer) {
        if (warnings.isEmpty()) {
            return answer;
        }
        List<List<@Nullable Object>> rows = answer.rows().stream()
                .map(row -> row.stream()
                        .<@Nullable Object>map(value -> value instanceof Estimate estimate ? apply(estimate) : value)
                        .toList())
                .toList();
        return new Answer(
                answer.columns(),
                answer.types(),
                rows,
                answer.snapshot(),
                answer.rowsRead(),
                Stream.concat(warnings.stream(), answer.warnings().stream()).toList());
    }

    /** Whether a row of the era could satisfy the condition, whatever its unrecorded columns really held. */
    private static boolean mayMatch(@Nullable Expression where, PartitionView view) {
        StoredPartition stored = view.stored();
        return where == null
                || IntStream.range(0, stored.families().size())
                        .mapToObj(view::withStatistics)
                        .filter(family -> !family.isDropped())
                        .allMatch(family -> family.cells().stream()
                                .anyMatch(cell -> !where.range(column ->
                                                stored.era().unrecorded().contains(column)
                                                        ? Range.ANY
                                                        : family.range(cell.number(), column))
                                        .neverTrue()));
    }
}
