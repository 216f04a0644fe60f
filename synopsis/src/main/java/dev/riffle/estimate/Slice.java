package dev.riffle.estimate;

import dev.riffle.QueryInterruptedException;
import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Family;
import dev.riffle.cell.Tracked;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Range;
import dev.riffle.row.Codes;
import dev.riffle.row.Values;
import dev.riffle.sql.Aggregate;
import dev.riffle.synopsis.StoredPartition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cell that may hold matching rows, with what a question can and cannot learn from its statistics. */
public final class Slice implements Bounds {
    final Part part;
    final Cell cell;
    final List<Range> keys;
    /** Whether all its matching rows belong to one output group. */
    final boolean pinned;
    /** Its place among the slices whose rows are read, or -1. */
    int number = -1;

    private final @Nullable Range[] ranges;
    private final Cover[] covers;
    private final boolean[] settled;

    /** One partition, as the family that serves the question divides it. */
    public record Part(StoredPartition partition, Family family) {
        boolean isRanged(int column) {
            for (AxisSpec axis : family.spec().axes()) {
                if (axis.column() == column) {
                    return true;
                }
            }
            return false;
        }

        Cell overall() {
            return partition.families().get(0).cells().iterator().next();
        }
    }

    private Slice(Part part, Cell cell, Question question) {
        this.part = part;
        this.cell = cell;
        this.ranges = new Range[part.family.spec().schema().size()];
        this.covers = new Cover[question.calls().size()];
        this.settled = new boolean[covers.length];
        covers[0] = question.where().cover(this, part::isRanged);
        Bounds matching = question.where().narrow(this);
        keys = covers[0].isNone()
                ? List.of()
                : question.keys().stream().map(key -> key.range(matching)).toList();
        pinned = keys.stream().allMatch(Range::isConstant);
    }

    /** Null if no row of the cell matches. */
    static @Nullable Slice of(Part part, Cell cell, Question question) {
        Slice slice = new Slice(part, cell, question);
        if (slice.covers[0].isNone() || cell.rows() == 0) {
            return null;
        }
        for (int index = 0; index < slice.covers.length; index++) {
            QueryInterruptedException.check();
            Question.Call call = question.calls().get(index);
            Cover cover = call.aggregate().filter() == null
                    ? slice.covers[0]
                    : call.rows().cover(slice, part::isRanged);
            slice.covers[index] = call.argument().range(slice).hasValues() ? cover : Cover.NONE;
            slice.settled[index] = slice.covers[index].isAll() && slice.pinned && slice.knows(call);
        }
        return slice;
    }

    @Override
    public Range range(int column) {
        Range range = ranges[column];
        if (range == null) {
            range = part.family.range(cell, column);
            range = range.equals(Range.ANY) ? part.partition.range(column) : range;
            ranges[column] = range;
        }
        return range;
    }

    Cover cover(int call) {
        return covers[call];
    }

    /** Whether the cell's statistics are its whole contribution to an aggregate. */
    boolean settles(int call) {
        return settled[call];
    }

    /** Whether an aggregate needs the cell's sample rows. */
    boolean isCut(int call) {
        return !settled[call] && !covers[call].isNone();
    }

    boolean isCut() {
        for (int call = 0; call < covers.length; call++) {
            if (isCut(call)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the statistics give the aggregate of all the cell's rows. */
    boolean knows(Question.Call call) {
        Range range = call.argument().range(this);
        return range.isConstant()
                || switch (call.kind()) {
                    case COUNT -> values(call) >= 0;
                    case MIN, MAX ->
                        slot(call) >= 0 && cell.stats().reaches(slot(call), call.kind() == Aggregate.Kind.MAX);
                    case SUM, AVG -> isMeasure(call);
                    case VAR_SAMP, VAR_POP, STDDEV_SAMP, STDDEV_POP ->
                        isMeasure(call) && cell.stats().hasSquares(slot(call));
                    case COUNT_DISTINCT, PERCENTILE -> false;
                };
    }

    /** The number of rows whose argument is not NULL, or -1 if that is not known. */
    long values(Question.Call call) {
        if (slot(call) >= 0) {
            return cell.stats().count(slot(call));
        }
        return call.argument().range(this).hasNulls() ? -1 : cell.rows();
    }

    /** The place of the argument among the cell's statistics, or -1. */
    int slot(Question.Call call) {
        return call.column() < 0 ? -1 : part.family.spec().tracked().slot(call.column());
    }

    boolean isMeasure(Question.Call call) {
        return call.column() >= 0
                && part.family.spec().tracked().isMeasure(call.column())
                && cell.stats().hasSum(slot(call));
    }

    /** The bounds of the cell's rows that are not outliers. */
    Bounds withinCutoffs() {
        return column -> within(
                within(
                        range(column),
                        column,
                        part.overall(),
                        part.partition.families().get(0)),
                column,
                cell,
                part.family);
    }

    private static Range within(Range range, int column, Cell cell, Family family) {
        Cutoffs cutoffs = cell.cutoffs();
        Tracked tracked = family.spec().tracked();
        if (cutoffs == null || !tracked.isMeasure(column) || !range.hasValues()) {
            return range;
        }
        int slot = tracked.slot(column);
        // Cut-offs that were never set or were given up lie at the ends of a long, which are no codes of a double.
        long low = Math.max(cutoffs.low(slot), cell.stats().minCode(slot));
        long high = Math.min(cutoffs.high(slot), cell.stats().maxCode(slot));
        return low > high
                ? Range.NULL
                : Condition.intersect(
                        range, Codes.decode(tracked.type(slot), low), Codes.decode(tracked.type(slot), high));
    }

    public StoredPartition partition() {
        return part.partition;
    }

    List<@Nullable Object> keyValues() {
        return constants(keys);
    }

    /** The values of ranges that are constant, as a key of an output group. */
    static List<@Nullable Object> constants(List<Range> keys) {
        List<@Nullable Object> values = new ArrayList<>(keys.size());
        keys.forEach(key -> values.add(key.hasValues() ? Values.canonical(key.low()) : null));
        return values;
    }
}
