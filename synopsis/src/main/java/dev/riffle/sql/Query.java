package dev.riffle.sql;

import dev.riffle.expression.Expression;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A checked aggregate query. {@code where} and {@code keys} read a row's columns; {@code outputs}, {@code having} and
 * {@code order} read {@code slots}.
 *
 * @param groupingSets positions in {@code keys}: one set for a plain GROUP BY, one empty set without it
 */
public record Query(
        boolean explain,
        @Nullable Expression where,
        List<Expression> keys,
        List<List<Integer>> groupingSets,
        List<Slot> slots,
        List<Output> outputs,
        @Nullable Expression having,
        List<Order> order,
        long offset,
        OptionalLong limit,
        Target target) {

    public List<Aggregate> aggregates() {
        return slots.stream()
                .flatMap(slot ->
                        slot instanceof Slot.Aggregated aggregated ? Stream.of(aggregated.aggregate()) : Stream.of())
                .toList();
    }

    public Query with(Target other) {
        return new Query(explain, where, keys, groupingSets, slots, outputs, having, order, offset, limit, other);
    }

    /** One column of the answer. */
    public record Output(String name, Expression expression) {}

    /** One ORDER BY term. */
    public record Order(Expression expression, boolean descending, boolean nullsFirst) {}
}
