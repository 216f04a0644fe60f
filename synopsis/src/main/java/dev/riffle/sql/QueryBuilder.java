package dev.riffle.sql;

import dev.riffle.InvalidInputException;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Literal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Checks the clauses of a statement against each other and the schema. */
final class QueryBuilder {
    private final Statement statement;
    private final Scope scope;
    private final RowBinder rows;
    private final Instant now;
    private final List<Expression> keys = new ArrayList<>();

    QueryBuilder(Statement statement, Instant now) {
        this.statement = statement;
        this.scope = new Scope(statement.from(), statement.items());
        this.rows = new RowBinder(scope, now);
        this.now = now;
    }

    Query build(boolean explain, Target target) {
        Expression where = rows.condition(statement.where(), "WHERE");
        List<List<Integer>> groupingSets = groupingSets();
        GroupBinder groups = new GroupBinder(scope, rows, keys, now);
        List<Query.Output> outputs = new ArrayList<>();
        for (Statement.Item item : statement.items()) {
            outputs.add(new Query.Output(name(item), groups.output(item.term())));
        }
        Expression having = groups.condition(statement.having(), "HAVING");
        List<Query.Order> order = new ArrayList<>();
        for (Term.Sort sort : statement.order()) {
            order.add(new Query.Order(groups.output(sorted(sort.term())), sort.descending(), sort.nullsFirst()));
        }
        List<Slot> slots = groups.slots();
        if (keys.isEmpty() && slots.isEmpty()) {
            throw new InvalidInputException(
                    "A query without an aggregate or GROUP BY is not supported: Riffle answers aggregates, not rows");
        }
        return new Query(
                explain,
                where,
                List.copyOf(keys),
                groupingSets,
                slots,
                List.copyOf(outputs),
                having,
                List.copyOf(order),
                statement.offset(),
                statement.limit(),
                target);
    }

    private String name(Statement.Item item) {
        if (item.alias() != null) {
            return item.alias();
        }
        if (bare(item.term()) instanceof Term.Name name) {
            String column =
                    scope.column(name) < 0 ? name.name() : scope.schema().name(scope.column(name));
            // A lookup's column goes by its own name, without the qualifier that it has in the schema.
            return column.substring(Math.max(0, column.length() - name.name().length()));
        }
        return item.text();
    }

    private List<List<Integer>> groupingSets() {
        List<List<Term>> written = statement.groupingSets();
        if (written == null) {
            return List.of(positions(
                    statement.items().stream().map(Statement.Item::term).filter(this::variesByRow)));
        }
        return written.stream()
                .map(set -> positions(set.stream().map(term -> byPosition(term, "GROUP BY"))))
                .toList();
    }

    private boolean variesByRow(Term term) {
        try {
            return !(Coercion.settle(rows.bind(term)) instanceof Literal);
        } catch (RowBinder.MisplacedAggregateException e) {
            return false;
        }
    }

    private List<Integer> positions(Stream<Term> set) {
        Set<Integer> positions = new TreeSet<>();
        for (Term term : set.toList()) {
            Expression key = Coercion.settle(rows.bind(term));
            if (!keys.contains(key)) {
                keys.add(key);
                Limits.check(keys.size(), Limits.MAX_KEYS, "GROUP BY keys");
            }
            positions.add(keys.indexOf(key));
        }
        return List.copyOf(positions);
    }

    /** In ORDER BY, and only as a whole term, an alias comes before a column of the same name. */
    private Term sorted(Term term) {
        if (bare(term) instanceof Term.Name name && scope.alias(name) >= 0) {
            return statement.items().get(scope.alias(name)).term();
        }
        if (bare(term) instanceof Term.Constant constant
                && !(constant.value() instanceof Literal literal && literal.value() instanceof Long)) {
            throw new InvalidInputException(
                    "ORDER BY a constant has no effect; give a position, or a name in double quotes");
        }
        return byPosition(term, "ORDER BY");
    }

    private Term byPosition(Term term, String clause) {
        if (!(bare(term) instanceof Term.Constant constant
                && constant.value() instanceof Literal literal
                && literal.value() instanceof Long position)) {
            return term;
        }
        int items = statement.items().size();
        if (position < 1 || position > items) {
            throw new InvalidInputException(
                    clause + " " + position + " is not a position in the select list; expected 1 to " + items);
        }
        return statement.items().get(position.intValue() - 1).term();
    }

    private static Term bare(Term term) {
        return term instanceof Term.Operation operation && operation.operator() == Term.Operator.PARENTHESES
                ? bare(operation.operands().get(0))
                : term;
    }
}
