package dev.riffle.sql;

import dev.riffle.InvalidInputException;
import dev.riffle.expression.Literal;
import dev.riffle.row.Lookup;
import dev.riffle.row.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.expression.AllValue;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.SelectItem;
import org.jspecify.annotations.Nullable;

/** Turns JSqlParser's SELECT into a statement, claiming its tokens from the {@link Cursor}. */
final class StatementReader {
    private final Cursor cursor;
    private final TermReader terms;
    private final PlainSelect select;

    private StatementReader(Cursor cursor, PlainSelect select) {
        this.cursor = cursor;
        this.terms = new TermReader(cursor);
        this.select = select;
    }

    static Statement read(Envelope envelope, String table, Schema schema) {
        if (!envelope.table().equalsIgnoreCase(table)) {
            throw new InvalidInputException("Unknown table '" + envelope.table() + "'. Expected '" + table + "'.");
        }
        List<String> names = new ArrayList<>(schema.names());
        names.add(table);
        for (Lookup lookup : schema.lookups()) {
            names.addAll(List.of(lookup.name(), lookup.table()));
            schema.names().stream()
                    .filter(lookup::has)
                    .forEach(column -> names.add(column.substring(lookup.name().length() + 1)));
        }
        for (Token token : envelope.select().tokens()) {
            if (token.is("JOIN") && schema.lookups().isEmpty()) {
                throw envelope.select()
                        .error(token, "JOIN is not supported: a query reads one synopsis, and this one has no lookups");
            }
        }
        Grammar.Parsed parsed = Grammar.parse(envelope.select(), names, true);
        if (!(parsed.tree() instanceof PlainSelect select)) {
            throw parsed.cursor().unsupported("A combination of queries");
        }
        return new StatementReader(parsed.cursor(), select).statement(schema);
    }

    private Statement statement(Schema schema) {
        List<Statement.Item> items = items();
        JoinReader joins = new JoinReader(cursor, terms, new From(schema, from(), List.of()));
        if (select.getJoins() != null) {
            select.getJoins().forEach(joins::read);
        }
        Term where = joins.restrict(cursor.accept("WHERE") ? terms.read(select.getWhere()) : null);
        List<List<Term>> groupingSets = select.getGroupBy() == null ? List.of(List.of()) : groupBy(select.getGroupBy());
        Term having = cursor.accept("HAVING") ? terms.read(select.getHaving()) : null;
        List<Term.Sort> order = select.getOrderByElements() == null ? List.of() : orderBy(items.size());
        boolean limitFirst = cursor.peek().is("LIMIT") || cursor.peek().is("FETCH");
        OptionalLong limit = limit();
        long offset = offset();
        limit = limitFirst ? limit : limit();
        cursor.expectEnd();
        return new Statement(joins.from(), items, where, groupingSets, having, order, offset, limit);
    }

    private List<Statement.Item> items() {
        cursor.expect("SELECT");
        if (cursor.peek().is("DISTINCT")) {
            throw cursor.error(cursor.peek(), "SELECT DISTINCT is not supported; use GROUP BY");
        }
        cursor.accept("ALL");
        Limits.check(select.getSelectItems().size(), Limits.MAX_OUTPUTS, "columns in the select list");
        List<Statement.Item> items = new ArrayList<>();
        for (SelectItem<?> item : select.getSelectItems()) {
            if (!items.isEmpty()) {
                cursor.expect(",");
            }
            int start = cursor.position();
            Term term = terms.read(item.getExpression());
            String text = cursor.since(start);
            items.add(new Statement.Item(term, item.getAlias() == null ? null : alias(cursor, item.getAlias()), text));
        }
        return items;
    }

    static String alias(Cursor cursor, Alias alias) {
        cursor.accept("AS");
        return cursor.name(alias.getName());
    }

    private String from() {
        cursor.expect("FROM");
        if (!(select.getFromItem() instanceof Table table)) {
            throw cursor.unsupported();
        }
        String name = cursor.name(table.getName());
        return table.getAlias() == null ? name : alias(cursor, table.getAlias());
    }

    private @Nullable List<List<Term>> groupBy(GroupByElement groupBy) {
        cursor.expect("GROUP", "BY");
        var elements = groupBy.getGroupByExpressionList();
        if (elements.size() == 1 && elements.get(0) instanceof AllValue) {
            cursor.expect("ALL");
            return null;
        }
        if (groupBy.getGroupingSets().isEmpty()) {
            return GroupingSets.product(groupingList(groupBy));
        }
        cursor.expect("GROUPING", "SETS", "(");
        List<List<Term>> sets = new ArrayList<>();
        for (var set : groupBy.getGroupingSets()) {
            if (!sets.isEmpty()) {
                cursor.expect(",");
            }
            sets.addAll(GroupingSets.product(elements(set)));
            GroupingSets.checkCount(sets.size());
        }
        cursor.expect(")");
        return sets;
    }

    private List<Term> groupingList(GroupByElement groupBy) {
        var elements = groupBy.getGroupByExpressionList();
        if (elements.isEmpty()) {
            cursor.expect("(", ")");
            return List.of();
        }
        return elements(elements);
    }

    private List<Term> elements(ExpressionList<?> list) {
        return list instanceof ParenthesedExpressionList ? List.of(terms.read(list)) : terms.list(list);
    }

    private List<Term.Sort> orderBy(int items) {
        cursor.expect("ORDER", "BY");
        List<Term.Sort> order = new ArrayList<>();
        if (cursor.accept("ALL")) {
            Term.Sort all = terms.direction(new Term.Constant(Untyped.NULL));
            for (int item = 1; item <= items; item++) {
                order.add(new Term.Sort(new Term.Constant(Literal.of(item)), all.descending(), all.nullsFirst()));
            }
            return order;
        }
        for (OrderByElement element : select.getOrderByElements()) {
            if (!order.isEmpty()) {
                cursor.expect(",");
            }
            order.add(terms.sort(element));
        }
        return order;
    }

    private OptionalLong limit() {
        if (cursor.accept("LIMIT")) {
            return cursor.accept("ALL")
                    ? OptionalLong.empty()
                    : OptionalLong.of(LiteralReader.count(cursor, 0, "LIMIT"));
        }
        if (!cursor.accept("FETCH")) {
            return OptionalLong.empty();
        }
        cursor.expect(cursor.peek().is("NEXT") ? "NEXT" : "FIRST");
        long count = cursor.peek().is("ROW") || cursor.peek().is("ROWS") ? 1 : LiteralReader.count(cursor, 0, "FETCH");
        cursor.expect(cursor.peek().is("ROW") ? "ROW" : "ROWS", "ONLY");
        return OptionalLong.of(count);
    }

    private long offset() {
        if (!cursor.accept("OFFSET")) {
            return 0;
        }
        long count = LiteralReader.count(cursor, 0, "OFFSET");
        if (!cursor.accept("ROW")) {
            cursor.accept("ROWS");
        }
        return count;
    }
}
