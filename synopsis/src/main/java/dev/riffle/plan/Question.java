package dev.riffle.plan;

import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Input;
import dev.riffle.expression.Literal;
import dev.riffle.row.Type;
import dev.riffle.sql.Aggregate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The aggregates to estimate for one grouping. The first call is COUNT(*), which tells which groups there are. */
public record Question(
        Condition where,
        List<Expression> keys,
        List<int[]> keyColumns,
        List<Call> calls,
        List<Aggregate> asked,
        Set<Integer> columns) {
    /** An aggregate, with the condition on its rows (WHERE and its own FILTER) and the columns of its arguments. */
    @SuppressWarnings("ArrayRecordComponent") // Calls are never compared.
    public record Call(Aggregate aggregate, Condition rows, Expression argument, int[] columns) {
        public Aggregate.Kind kind() {
            return aggregate.kind();
        }

        public boolean isTotal() {
            return kind() == Aggregate.Kind.COUNT || kind() == Aggregate.Kind.SUM || kind() == Aggregate.Kind.AVG;
        }

        /** The column, if the argument is just a column; else -1. */
        public int column() {
            return argument instanceof Input input ? input.index() : -1;
        }
    }

    private static final Aggregate COUNT_ROWS = new Aggregate(Aggregate.Kind.COUNT, null, null, 0, Type.LONG);

    public static Question of(@Nullable Expression where, List<Expression> keys, List<Aggregate> aggregates) {
        Condition condition = Condition.of(where);
        List<Call> calls = Stream.concat(Stream.of(COUNT_ROWS), aggregates.stream())
                .distinct()
                .map(aggregate -> {
                    Expression argument = Objects.requireNonNullElse(aggregate.argument(), new Literal(1L, Type.LONG));
                    return new Call(
                            aggregate,
                            condition.and(aggregate.filter()),
                            argument,
                            columns(argument, aggregate.second()));
                })
                .toList();
        Set<Integer> columns = new TreeSet<>();
        keys.forEach(key -> columns.addAll(key.inputs()));
        for (Call call : calls) {
            columns.addAll(call.rows.columns());
            Arrays.stream(call.columns).forEach(columns::add);
        }
        return new Question(
                condition, keys, keys.stream().map(Condition::columns).toList(), calls, aggregates, columns);
    }

    private static int[] columns(Expression argument, @Nullable Expression second) {
        return Stream.concat(Stream.of(argument), Stream.ofNullable(second))
                .flatMapToInt(each -> Arrays.stream(Condition.columns(each)))
                .distinct()
                .toArray();
    }

    public int callOf(Aggregate aggregate) {
        return calls.stream().map(Call::aggregate).toList().indexOf(aggregate);
    }

    /** How many of the columns that a family divides by the question reads. A key counts for more than a condition. */
    int fit(Family family) {
        return Stream.concat(
                        family.groups().stream(), family.spec().axes().stream().map(AxisSpec::column))
                .mapToInt(column ->
                        keyColumns.stream().flatMapToInt(Arrays::stream).anyMatch(key -> key == column)
                                ? 3
                                : where.columns().contains(column) ? 1 : 0)
                .sum();
    }

    /** Whether a family divides rows by something that the question reads. */
    public boolean concerns(Family family) {
        if (family.spec().sketch() != null || family.isDropped()) {
            // Sketches hold no rows, and the estimators that can use them look for them themselves.
            return false;
        }
        if (!family.spec().groups().isEmpty()) {
            return family.groups().stream().anyMatch(columns::contains);
        }
        List<AxisSpec> axes = family.spec().axes();
        // The later axes of such a family only let its rates start again.
        boolean bands = family.spec().is(FamilySpec.Trait.BY_SIZE);
        return axes.stream().limit(bands ? 1 : axes.size()).anyMatch(axis -> columns.contains(axis.column()));
    }

    public boolean countsDistinct() {
        return calls.stream().anyMatch(call -> call.kind() == Aggregate.Kind.COUNT_DISTINCT);
    }
}
