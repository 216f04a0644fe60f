package dev.riffle.sql;

import dev.riffle.row.Lookup;
import dev.riffle.row.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.Join;
import org.jspecify.annotations.Nullable;

/**
 * Reads the JOINs of a statement. Rows were joined on arrival, so a JOIN must be the foreign-key join of a lookup. It
 * names the lookup's columns, and if it is an inner one it leaves out the rows without a match.
 */
final class JoinReader {
    private final Cursor cursor;
    private final TermReader terms;
    private final List<Term> conditions = new ArrayList<>();
    private From from;

    JoinReader(Cursor cursor, TermReader terms, From from) {
        this.cursor = cursor;
        this.terms = terms;
        this.from = from;
    }

    From from() {
        return from;
    }

    /** A WHERE with the conditions of the inner joins. */
    @Nullable
    Term restrict(@Nullable Term where) {
        return Stream.concat(conditions.stream(), Stream.ofNullable(where))
                .reduce((one, other) -> Term.Operator.AND.of(one, other))
                .orElse(null);
    }

    void read(Join join) {
        if (cursor.peek().is(",")) {
            throw cursor.error(
                    cursor.peek(), "A JOIN written with a comma is not supported: write JOIN ... ON, for a lookup");
        }
        boolean isLeft = cursor.accept("LEFT");
        cursor.accept(isLeft ? "OUTER" : "INNER");
        cursor.expect("JOIN");
        if (!(join.getFromItem() instanceof Table table)) {
            throw cursor.unsupported();
        }
        Token start = cursor.peek();
        String name = cursor.name(table.getName());
        String qualifier = table.getAlias() == null ? name : StatementReader.alias(cursor, table.getAlias());
        if (from.hasQualifier(qualifier)) {
            throw cursor.error(start, "Two tables are called '" + qualifier + "'; give one an alias");
        }
        List<String> merged = new ArrayList<>();
        List<Term> parts = cursor.peek().is("USING") ? using(join, qualifier, merged) : on(join);
        for (Lookup lookup : from.schema().lookups()) {
            From wider = from.with(new From.Joined(qualifier, lookup, merged));
            List<Term> further = new ArrayList<>(parts);
            if ((name.equalsIgnoreCase(lookup.table()) || name.equalsIgnoreCase(lookup.name()))
                    && takeMatch(wider, lookup, further)) {
                if (isLeft && !further.isEmpty()) {
                    throw cursor.error(
                            start,
                            "A LEFT JOIN with more conditions than its keys is not supported; use CASE or FILTER");
                }
                if (!isLeft) {
                    conditions.add(
                            Term.Operator.NOT.of(Term.Operator.IS_NULL.of(new Term.Name(null, lookup.witness()))));
                    conditions.addAll(further);
                }
                from = wider;
                return;
            }
        }
        throw cursor.error(
                start,
                "This JOIN is not supported: rows were joined on arrival, and only to "
                        + from.schema().lookups().stream()
                                .map(lookup -> lookup.table() + " ON " + lookup.match())
                                .collect(Collectors.joining(", and to ")));
    }

    private List<Term> on(Join join) {
        if (join.getOnExpressions().isEmpty()) {
            throw cursor.error(cursor.peek(), "A JOIN needs ON or USING");
        }
        cursor.expect("ON");
        return conjuncts(terms.read(join.getOnExpressions().iterator().next()));
    }

    private List<Term> using(Join join, String qualifier, List<String> merged) {
        cursor.expect("USING", "(");
        List<Term> equalities = new ArrayList<>();
        for (var column : join.getUsingColumns()) {
            if (!equalities.isEmpty()) {
                cursor.expect(",");
            }
            String name = cursor.name(column.getColumnName());
            merged.add(name);
            equalities.add(Term.Operator.EQUAL.of(new Term.Name(null, name), new Term.Name(qualifier, name)));
        }
        cursor.expect(")");
        return equalities;
    }

    private static List<Term> conjuncts(Term term) {
        return term instanceof Term.Operation operation
                        && (operation.operator() == Term.Operator.AND
                                || operation.operator() == Term.Operator.PARENTHESES)
                ? operation.operands().stream()
                        .flatMap(operand -> conjuncts(operand).stream())
                        .toList()
                : List.of(term);
    }

    /** Removes the equalities of the lookup's match, and returns whether all were there. */
    private static boolean takeMatch(From from, Lookup lookup, List<Term> parts) {
        Schema schema = from.schema();
        for (int i = 0; i < lookup.keys().size(); i++) {
            Set<Integer> pair = Set.of(
                    schema.indexOf(lookup.columns().get(i)),
                    schema.indexOf(lookup.qualified(lookup.keys().get(i))));
            if (!parts.removeIf(part -> part instanceof Term.Operation operation
                    && operation.operator() == Term.Operator.EQUAL
                    && operation.operands().stream()
                            .map(side -> side instanceof Term.Name name ? from.column(name) : -1)
                            .collect(Collectors.toSet())
                            .equals(pair))) {
                return false;
            }
        }
        return true;
    }
}
