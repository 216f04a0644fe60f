package dev.riffle.sql;

import dev.riffle.expression.Expression;

/** One value of an output group. The select list, HAVING and ORDER BY read slots by position, as their inputs. */
public sealed interface Slot {
    /** The value of one of {@link Query#keys}; NULL in a grouping set that leaves it out. */
    record Key(int key) implements Slot {}

    /** GROUPING(key): the long 1 in a grouping set that leaves the key out, else 0. */
    record Grouping(int key) implements Slot {}

    /** An aggregate. */
    record Aggregated(Aggregate aggregate) implements Slot {}

    /** {@code lower_bound} of an expression over earlier slots, in that expression's type. */
    record LowerBound(Expression of) implements Slot {}

    /** {@code upper_bound} of an expression over earlier slots, in that expression's type. */
    record UpperBound(Expression of) implements Slot {}

    /** {@code relative_error} of a numeric expression over earlier slots, as a double. */
    record RelativeError(Expression of) implements Slot {}
}
