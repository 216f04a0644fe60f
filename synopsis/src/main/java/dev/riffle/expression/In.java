package dev.riffle.expression;

import static java.util.Objects.requireNonNull;

import dev.riffle.row.Type;
import dev.riffle.row.Values;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Membership in a set of constants of the operand's type, none of them NULL. The set may be empty. */
public final class In implements Unary {
    private final Expression operand;
    private final Set<Object> members;
    private final TreeSet<Object> sorted = new TreeSet<>(Values::compare);

    public In(Expression operand, Collection<Object> values) {
        this.operand = operand;
        this.members = new HashSet<>();
        values.forEach(value -> members.add(canonical(value)));
        sorted.addAll(members);
    }

    /** The members, in rising order. */
    public List<Object> values() {
        return List.copyOf(sorted);
    }

    @Override
    public Expression operand() {
        return operand;
    }

    @Override
    public Type type() {
        return Type.BOOLEAN;
    }

    @Override
    public Object apply(Object value) {
        return members.contains(canonical(value));
    }

    // Java's equality tells -0.0 from 0.0 and 1.0 from 1.00; SQL's does not.
    private static Object canonical(Object value) {
        return value instanceof BigDecimal number
                ? number.stripTrailingZeros()
                : requireNonNull(Values.canonical(value));
    }

    @Override
    public Range spread(Range range) {
        Object low = range.low();
        Object first = sorted.isEmpty() ? null : low == null ? sorted.first() : sorted.ceiling(low);
        boolean canBeTrue = first != null && !Ranges.below(range.high(), first);
        return Truth.of(canBeTrue, !canBeTrue || !covers(range), range.hasNulls());
    }

    /** Whether every value in the range is a member, which only a type of whole steps allows. */
    private boolean covers(Range range) {
        Object high = range.high();
        Object value = range.low();
        while (value != null && high != null && members.contains(value)) {
            if (value.equals(high)) {
                return true;
            }
            value = next(value);
        }
        return false;
    }

    private static @Nullable Object next(Object value) {
        if (value instanceof Long number) {
            return number + 1;
        }
        if (value instanceof LocalDate date) {
            return date.plusDays(1);
        }
        return Boolean.FALSE.equals(value) ? true : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof In in && operand.equals(in.operand) && members.equals(in.members);
    }

    @Override
    public int hashCode() {
        return 31 * operand.hashCode() + members.size();
    }

    @Override
    public String toString() {
        return operand + " IN " + sorted;
    }
}
