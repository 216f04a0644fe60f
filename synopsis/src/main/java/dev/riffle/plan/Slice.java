package dev.riffle.plan;

import dev.riffle.QueryInterruptedException;
import dev.riffle.cell.Cell;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Family;
import dev.riffle.cell.Tracked;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Range;
import dev.riffle.row.Codes;
import dev.riffle.snapshot.CellIndex;
import dev.riffle.snapshot.CellTree;
import dev.riffle.snapshot.StoredEra;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of cells that may hold matching rows, with what a question can and cannot learn from its statistics. */
public final class Slice implements Bounds {
    public final CellTree tree;
    public final CellTree.Node node;
    public final Cell cell;
    public final List<Range> keys;

    /** Whether all its matching rows belong to one output group. */
    public final boolean pinned;

    private int number = -1;

    private final CellIndex owner;
    private final Cover[] covers;
    private final boolean[] settled;
    private @Nullable List<@Nullable Object> keyValues;

    /** {@code cover} is that of WHERE. */
    Slice(CellIndex era, CellTree tree, CellTree.Node node, Question question, Cover cover) {
        this.owner = era;
        this.tree = tree;
        this.node = node;
        this.cell = node.cell;
        this.covers = new Cover[question.calls().size()];
        this.settled = new boolean[covers.length];
        keys = new ArrayList<>(question.keys().size());
        Bounds matching = question.where().narrow(node);
        boolean constant = true;
        for (Expression key : question.keys()) {
            Range range = key.range(matching);
            keys.add(range);
            constant &= range.isConstant();
        }
        pinned = constant;
        for (int index = 0; index < covers.length; index++) {
            QueryInterruptedException.check();
            Question.Call call = question.calls().get(index);
            Cover own = call.aggregate().filter() == null ? cover : call.rows().cover(node, tree);
            covers[index] = (slot(call) >= 0
                            ? values(call) > 0
                            : call.argument().range(node).hasValues())
                    ? own
                    : Cover.NONE;
            settled[index] = covers[index].isAll() && pinned && knows(call);
        }
    }

    @Override
    public Range range(int column) {
        return node.range(column);
    }

    /** Its place among the slices whose rows are read, or -1. */
    public int number() {
        return number;
    }

    void setNumber(int place) {
        number = place;
    }

    int cells() {
        return node.to - node.from;
    }

    /** Whether the cells below it could tell a question more than it does, apart from WHERE. */
    boolean gainsByDividing(Question question) {
        if (!isCut()) {
            return false;
        }
        for (int key = 0; key < keys.size(); key++) {
            if (!keys.get(key).isConstant()
                    && tree.knowsAny(question.keyColumns().get(key))) {
                return true;
            }
        }
        for (int index = 0; index < covers.length; index++) {
            Question.Call call = question.calls().get(index);
            if (isCut(index) && tree.knowsAny(call.columns()) && !(call.isTotal() && knows(call))) {
                return true;
            }
            if (isCut(index) && call.aggregate().filter() != null && covers[index].isOpen()) {
                return true;
            }
        }
        return !node.isEven();
    }

    public Cover cover(int call) {
        return covers[call];
    }

    /** Whether the cell's statistics are its whole contribution to an aggregate. */
    public boolean settles(int call) {
        return settled[call];
    }

    /** Whether an aggregate needs the cell's sample rows. */
    public boolean isCut(int call) {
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
        // The usual case needs no look at the bounds, which must be decoded.
        if (call.isTotal() && isMeasure(call)) {
            return true;
        }
        Range range = call.argument().range(node);
        Expression second = call.aggregate().second();
        return (range.isConstant() && (second == null || second.range(node).isConstant()))
                || switch (call.kind()) {
                    case COUNT -> values(call) >= 0;
                    case MIN, MAX, BOOL_AND, BOOL_OR ->
                        slot(call) >= 0
                                && cell.stats().reaches(slot(call), call.kind().isGreatest());
                    case SUM, AVG -> isMeasure(call);
                    case VAR_SAMP, VAR_POP, STDDEV_SAMP, STDDEV_POP ->
                        isMeasure(call) && cell.stats().hasSquares(slot(call));
                    case COUNT_DISTINCT, PERCENTILE, PERCENTILE_DISC, MODE, CORR, COVAR_SAMP, COVAR_POP, REGR_SLOPE ->
                        false;
                };
    }

    /** The number of rows whose argument is not NULL, or -1 if that is not known. */
    public long values(Question.Call call) {
        if (slot(call) >= 0) {
            return cell.stats().count(slot(call));
        }
        return call.argument().range(this).hasNulls() ? -1 : cell.rows();
    }

    /** The place of the argument among the cell's statistics, or -1. */
    public int slot(Question.Call call) {
        return call.column() < 0 ? -1 : tree.family.spec().tracked().slot(call.column());
    }

    public boolean isMeasure(Question.Call call) {
        return call.column() >= 0
                && tree.family.spec().tracked().isMeasure(call.column())
                && cell.stats().hasSum(slot(call));
    }

    /** The bounds of the cell's rows that are not outliers. */
    public Bounds withinCutoffs() {
        Family overall = tree.era.families().get(0);
        return column -> within(within(range(column), column, tree.overall(), overall), column, cell, tree.family);
    }

    private static Range within(Range range, int column, Cell cell, Family family) {
        Cutoffs cutoffs = cell.cells().cutoffs();
        Tracked tracked = family.spec().tracked();
        if (cutoffs == null || !tracked.isMeasure(column) || !range.hasValues()) {
            return range;
        }
        int slot = tracked.slot(column);
        // Cut-offs that were never set or were given up lie at the ends of a long, which are no codes of a double.
        long low = Math.max(cutoffs.low(cell.number(), slot), cell.stats().minCode(slot));
        long high = Math.min(cutoffs.high(cell.number(), slot), cell.stats().maxCode(slot));

        if (low == cell.stats().minCode(slot) && high == cell.stats().maxCode(slot)) {
            return range;
        }
        return low > high
                ? Range.NULL
                : Condition.intersect(
                        range, Codes.end(tracked.type(slot), low, false), Codes.end(tracked.type(slot), high, true));
    }

    /** The least inclusion probability of its rows, as far as is known without a look at them. */
    public double leastThreshold() {
        return Math.max(cell.threshold(), owner.leastThreshold(this));
    }

    public StoredEra era() {
        return tree.era;
    }

    public List<@Nullable Object> keyValues() {
        if (keyValues == null) {
            keyValues = keys.isEmpty() ? List.of() : Range.constants(keys);
        }
        return keyValues;
    }
}
