package dev.riffle.plan;

import dev.riffle.cell.Stats;
import dev.riffle.cell.Tracked;
import dev.riffle.expression.And;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Comparison;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Input;
import dev.riffle.expression.Inputs;
import dev.riffle.expression.IsNull;
import dev.riffle.expression.Literal;
import dev.riffle.expression.Not;
import dev.riffle.expression.Range;
import dev.riffle.row.Row;
import dev.riffle.row.Type;
import dev.riffle.row.Values;
import dev.riffle.snapshot.CellTree;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A conjunction, which tests rows and is also held against the bounds of cells. */
public final class Condition {
    /** A term that compares a column with a constant. The ends are inclusive, and so may be a little too wide. */
    private record Limit(
            int column,
            Type type,
            @Nullable Object low,
            @Nullable Object high) {}

    private final List<Expression> terms;
    // For each term, its limit if it has one.
    private final List<@Nullable Limit> limits = new ArrayList<>();

    private final List<int[]> termColumns;
    private final Set<Integer> columns;
    private final Limit[] merged;

    // Null unless every term is one.
    private final Between @Nullable [] betweens;

    private Condition(List<Expression> terms) {
        this.terms = terms;
        this.termColumns = terms.stream().map(Condition::columns).toList();
        this.columns = terms.stream().flatMap(term -> term.inputs().stream()).collect(Collectors.toSet());
        Map<Integer, Limit> byColumn = new LinkedHashMap<>();
        for (Expression term : terms) {
            Limit limit = limit(term);
            limits.add(limit);
            if (limit != null) {
                byColumn.merge(
                        limit.column,
                        limit,
                        (first, second) -> new Limit(
                                first.column,
                                first.type,
                                tighter(first.low, second.low, 1),
                                tighter(first.high, second.high, -1)));
            }
        }
        merged = byColumn.values().toArray(Limit[]::new);
        Between[] found =
                terms.stream().flatMap(term -> Between.of(term).stream()).toArray(Between[]::new);
        betweens = found.length == terms.size() ? found : null;
    }

    static int[] columns(Expression expression) {
        return expression.inputs().stream().mapToInt(Integer::intValue).toArray();
    }

    public boolean readsAny(IntPredicate wanted) {
        for (int[] read : termColumns) {
            for (int column : read) {
                if (wanted.test(column)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether {@link #narrow} can change the range of one of these columns. */
    public boolean limitsAny(int[] wanted) {
        for (Limit limit : merged) {
            for (int column : wanted) {
                if (limit.column == column) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A filter of its own, for one thread. */
    public RowFilter filter() {
        return new RowFilter(terms);
    }

    public static Condition of(@Nullable Expression expression) {
        return new Condition(List.of()).and(expression);
    }

    Condition and(@Nullable Expression more) {
        return more == null
                ? this
                : new Condition(Stream.concat(terms.stream(), conjuncts(more)).toList());
    }

    /** The same for an aggregate of an expression, which passes over its NULLs anyway. */
    public Condition onValuesOf(Expression argument) {
        return new Condition(terms.stream()
                .filter(term -> !term.equals(new Not(new IsNull(argument))))
                .toList());
    }

    private static Stream<Expression> conjuncts(Expression expression) {
        return expression instanceof And and
                ? and.terms().stream().flatMap(Condition::conjuncts)
                : Stream.of(expression);
    }

    private static @Nullable Limit limit(Expression term) {
        if (!(term instanceof Comparison comparison
                && comparison.left() instanceof Input input
                && comparison.right() instanceof Literal literal
                && literal.value() != null)) {
            return null;
        }
        Object value = literal.value();
        // Narrowed bounds are passed on as values of the column, so they must have its scale.
        if (value instanceof BigDecimal decimal
                && decimal.scale() != input.type().scale()) {
            return null;
        }
        return switch (comparison.operator()) {
            case EQUAL -> new Limit(input.index(), input.type(), value, value);
            case LESS -> new Limit(input.index(), input.type(), null, next(value, -1));
            case LESS_OR_EQUAL -> new Limit(input.index(), input.type(), null, value);
            case GREATER -> new Limit(input.index(), input.type(), next(value, 1), null);
            case GREATER_OR_EQUAL -> new Limit(input.index(), input.type(), value, null);
            case NOT_EQUAL -> null;
        };
    }

    private static Object next(Object value, int step) {
        if (value instanceof Long number && number != Long.MIN_VALUE && number != Long.MAX_VALUE) {
            return number + step;
        }
        return value instanceof LocalDate date ? date.plusDays(step) : value;
    }

    public Set<Integer> columns() {
        return columns;
    }

    public boolean test(Row row) {
        Inputs inputs = row::value;
        for (Expression term : terms) {
            if (!Boolean.TRUE.equals(term.evaluate(inputs))) {
                return false;
            }
        }
        return true;
    }

    /** The same as {@link #cover} of a node that has rows, but for the share of one that is to be divided. Most are told by their codes alone. */
    Cover glance(CellTree.Node node, CellTree tree) {
        if (betweens == null) {
            return cover(node, tree);
        }
        Tracked tracked = tree.family.spec().tracked();
        Stats stats = node.cell.stats();
        boolean all = true;
        for (Between term : betweens) {
            int slot = tracked.slot(term.column());
            if (slot < 0 || tree.family.groups().contains(term.column())) {
                return cover(node, tree);
            }
            if (stats.count(slot) == 0 || stats.maxCode(slot) < term.low() || stats.minCode(slot) > term.high()) {
                return Cover.NONE;
            }
            all &= stats.count(slot) == stats.rows()
                    && stats.minCode(slot) >= term.low()
                    && stats.maxCode(slot) <= term.high();
        }
        return all ? Cover.ALL : node.children.isEmpty() ? cover(node, tree) : Cover.OPEN;
    }

    /** The bounds are those of some rows of a node of the tree. */
    public Cover cover(Bounds bounds, CellTree tree) {
        boolean all = true;
        boolean open = false;
        boolean geometric = true;
        for (int term = 0; term < terms.size(); term++) {
            Range truth = terms.get(term).range(bounds);
            if (truth.neverTrue()) {
                return Cover.NONE;
            }
            if (!truth.alwaysTrue()) {
                Limit limit = limits.get(term);
                all = false;
                open |= tree.knowsAny(termColumns.get(term));
                geometric &= limit != null && !limit.type.isString() && tree.isRanged(limit.column);
            }
        }
        if (all) {
            return Cover.ALL;
        }
        double share = 1;
        for (Limit limit : merged) {
            Range whole = bounds.range(limit.column);
            Range part = intersect(whole, limit.low, limit.high);
            if (!part.hasValues()) {
                return Cover.NONE;
            }
            if (!limit.type.isString() && tree.isRanged(limit.column)) {
                double ratio = tree.share(limit.column, part, whole);
                share *= ratio >= 0 && ratio < 1 ? Math.max(ratio, 1e-9) : 1;
            }
        }
        return new Cover(geometric ? Cover.Kind.GEOMETRIC : Cover.Kind.UNKNOWN, share, open);
    }

    /** The bounds of the rows that match. */
    public Bounds narrow(Bounds bounds) {
        return merged.length == 0
                ? bounds
                : column -> {
                    Range range = bounds.range(column);
                    for (Limit limit : merged) {
                        if (limit.column == column) {
                            Range part = intersect(range, limit.low, limit.high);
                            return part.hasValues() ? new Range(part.low(), part.high(), true, false) : part;
                        }
                    }
                    return range;
                };
    }

    /** The part of a range between two ends; its NULLs stay. */
    public static Range intersect(Range range, @Nullable Object low, @Nullable Object high) {
        Object newLow = tighter(range.low(), low, 1);
        Object newHigh = tighter(range.high(), high, -1);
        boolean empty =
                !range.hasValues() || (newLow != null && newHigh != null && Values.compare(newLow, newHigh) > 0);
        return empty ? Range.NULL : new Range(newLow, newHigh, true, range.hasNulls());
    }

    private static @Nullable Object tighter(@Nullable Object first, @Nullable Object second, int direction) {
        if (first == null || second == null) {
            return first == null ? second : first;
        }
        return Integer.signum(Values.compare(first, second)) == direction ? first : second;
    }
}
