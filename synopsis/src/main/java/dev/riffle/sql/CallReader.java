package dev.riffle.sql;

import dev.riffle.expression.Literal;
import dev.riffle.sql.Term.Invocation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExtractExpression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.TrimFunction;
import net.sf.jsqlparser.statement.select.AllColumns;

/** Reads calls, and gives those with a syntax of their own the form of an ordinary one. */
record CallReader(Cursor cursor, TermReader terms) {
    Term function(Function function) {

        String name = open(function.getName());
        if (function.getNamedParameters() != null) {
            return withKeywords(name, function.getNamedParameters());
        }
        return arguments(name, function.getParameters() == null ? List.of() : function.getParameters());
    }

    private String open(String parsedName) {
        String name = cursor.name(parsedName).toUpperCase(Locale.ROOT);
        cursor.expect("(");
        return name;
    }

    private Invocation arguments(String name, List<? extends Expression> nodes) {
        // ALL is the opposite of DISTINCT, and the default.
        boolean distinct = !cursor.accept("ALL") && cursor.accept("DISTINCT");
        boolean star = nodes.size() == 1 && nodes.get(0) instanceof AllColumns && cursor.accept("*");
        List<Term> arguments =
                star ? List.of() : isOneParenthesis() ? List.of(terms.parenthesised(nodes)) : terms.list(nodes);
        cursor.expect(")");
        return new Invocation(name, arguments, star, distinct, null, null);
    }

    /** Whether the only argument is in parentheses, which JSqlParser then takes for those of the call. */
    private boolean isOneParenthesis() {
        return cursor.peek().is("(")
                && cursor.at(cursor.endOfLevel(cursor.position() + 1, ")") + 1).is(")");
    }

    private Term withKeywords(String name, List<? extends Expression> nodes) {
        List<String> keywords = switch (name) {
            case "SUBSTRING" -> List.of("FROM", "FOR");
            case "POSITION" -> List.of("IN");
            default -> List.of();
        };
        List<Term> arguments = new ArrayList<>(List.of(terms.read(nodes.get(0))));
        for (int i = 1; i < nodes.size() && i <= keywords.size(); i++) {
            cursor.expect(keywords.get(i - 1));
            arguments.add(terms.read(nodes.get(i)));
        }
        cursor.expect(")");
        if (name.equals("POSITION")) {
            Collections.reverse(arguments);
            return Invocation.plain("STRPOS", arguments);
        }
        return Invocation.plain(name, arguments);
    }

    /** A call with FILTER or WITHIN GROUP, in the order that {@link Respelling} gave them. */
    Term aggregate(AnalyticExpression aggregate) {
        List<Expression> nodes = Stream.of(
                        aggregate.getExpression(), aggregate.getOffset(), aggregate.getDefaultValue())
                .filter(Objects::nonNull)
                .toList();
        Invocation call = arguments(open(aggregate.getName()), nodes);
        Term filter = null;
        if (cursor.accept("FILTER")) {
            cursor.expect("(", "WHERE");
            filter = terms.read(aggregate.getFilterExpression());
            cursor.expect(")");
        }
        Term.Sort within = null;
        if (aggregate.getOrderByElements() != null && cursor.accept("WITHIN")) {
            cursor.expect("GROUP", "(", "ORDER", "BY");
            within = terms.sort(aggregate.getOrderByElements().get(0));
            cursor.expect(")");
        }
        return new Invocation(call.name(), call.arguments(), call.star(), call.distinct(), filter, within);
    }

    Term extract(ExtractExpression extract) {
        cursor.expect("EXTRACT", "(");
        Term field = cursor.peek().kind() == Token.Kind.STRING
                ? terms.text()
                : new Term.Constant(Literal.of(cursor.take(Token.Kind.WORD).text()));
        cursor.expect("FROM");
        Term operand = terms.read(extract.getExpression());
        cursor.expect(")");
        return Invocation.plain("DATE_PART", List.of(field, operand));
    }

    Term trim(TrimFunction trim) {
        cursor.expect("TRIM", "(");
        String name = cursor.accept("BOTH")
                ? "TRIM"
                : cursor.accept("LEADING") ? "LTRIM" : cursor.accept("TRAILING") ? "RTRIM" : "TRIM";
        List<Term> arguments = new ArrayList<>();
        if (trim.getExpression() != null) {
            arguments.add(terms.read(trim.getExpression()));
        }
        if (trim.getFromExpression() != null) {
            cursor.expect(trim.isUsingFromKeyword() ? "FROM" : ",");
            arguments.add(trim.isUsingFromKeyword() ? 0 : arguments.size(), terms.read(trim.getFromExpression()));
        }
        cursor.expect(")");
        return Invocation.plain(name, arguments);
    }
}
