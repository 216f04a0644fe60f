package dev.riffle.sql;

import static java.util.Objects.requireNonNull;

import dev.riffle.expression.Literal;
import dev.riffle.sql.Term.Operator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsBooleanExpression;
import net.sf.jsqlparser.expression.operators.relational.IsDistinctExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.IsUnknownExpression;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import org.jspecify.annotations.Nullable;

/** Reads the operators that follow their first operand. */
record OperatorReader(Cursor cursor, TermReader terms) {
    private static final Map<String, Operator> BINARY = Map.ofEntries(
            Map.entry("=", Operator.EQUAL),
            Map.entry("<>", Operator.NOT_EQUAL),
            Map.entry("<", Operator.LESS),
            Map.entry("<=", Operator.LESS_OR_EQUAL),
            Map.entry(">", Operator.GREATER),
            Map.entry(">=", Operator.GREATER_OR_EQUAL),
            Map.entry("+", Operator.ADD),
            Map.entry("-", Operator.SUBTRACT),
            Map.entry("*", Operator.MULTIPLY),
            Map.entry("/", Operator.DIVIDE),
            Map.entry("%", Operator.MODULO),
            Map.entry("||", Operator.CONCAT));

    /** The term, or null if the node is no such operator. */
    @Nullable
    Term read(Expression node) {
        if (node instanceof AndExpression || node instanceof OrExpression) {
            return chain((BinaryExpression) node, node instanceof AndExpression ? Operator.AND : Operator.OR);
        } else if (node instanceof Between between) {
            return between(between);
        } else if (node instanceof InExpression in) {
            return in(in);
        } else if (node instanceof LikeExpression like) {
            return like(like);
        } else if (node instanceof IsNullExpression test) {
            return is(test.getLeftExpression());
        } else if (node instanceof IsBooleanExpression test) {
            return is(test.getLeftExpression());
        } else if (node instanceof IsUnknownExpression test) {
            return is(test.getLeftExpression());
        } else if (node instanceof IsDistinctExpression test) {
            return distinct(test);
        } else if (node instanceof BinaryExpression binary && BINARY.containsKey(binary.getStringExpression())) {
            Term left = terms.read(binary.getLeftExpression());
            cursor.expect(binary.getStringExpression());
            Operator operator = requireNonNull(BINARY.get(binary.getStringExpression()));
            return binary(operator, left, terms.read(binary.getRightExpression()));
        }
        return null;
    }

    private static Term binary(Operator operator, Term left, Term right) {
        // JSqlParser gives || the precedence of + and -, but it binds less tightly.
        if ((operator == Operator.ADD || operator == Operator.SUBTRACT)
                && left instanceof Term.Operation concat
                && concat.operator() == Operator.CONCAT) {
            return Operator.CONCAT.of(
                    concat.operands().get(0), operator.of(concat.operands().get(1), right));
        }
        return operator.of(left, right);
    }

    /** Flattens without recursion, since tools write chains of thousands of terms. */
    private Term chain(BinaryExpression last, Operator operator) {
        Deque<Expression> rights = new ArrayDeque<>();
        Expression first = last;
        while (first.getClass() == last.getClass()) {
            rights.push(((BinaryExpression) first).getRightExpression());
            first = ((BinaryExpression) first).getLeftExpression();
        }
        List<Term> operands = new ArrayList<>(List.of(terms.read(first)));
        for (Expression right : rights) {
            cursor.expect(operator.name());
            operands.add(terms.read(right));
        }
        return new Term.Operation(operator, operands);
    }

    private Term between(Between between) {
        Term operand = terms.read(between.getLeftExpression());
        boolean negated = cursor.accept("NOT");
        cursor.expect("BETWEEN");
        Term low = terms.read(between.getBetweenExpressionStart());
        cursor.expect("AND");
        return negate(negated, Operator.BETWEEN.of(operand, low, terms.read(between.getBetweenExpressionEnd())));
    }

    private Term in(InExpression in) {
        List<Term> operands = new ArrayList<>(List.of(terms.read(in.getLeftExpression())));
        boolean negated = cursor.accept("NOT");
        cursor.expect("IN");
        if (!(in.getRightExpression() instanceof ParenthesedExpressionList<?> list) || list.isEmpty()) {
            throw cursor.error(cursor.peek(), "IN takes one or more values in parentheses");
        }
        cursor.expect("(");
        operands.addAll(terms.list(list));
        cursor.expect(")");
        return negate(negated, new Term.Operation(Operator.IN, operands));
    }

    private Term like(LikeExpression like) {
        Term operand = terms.read(like.getLeftExpression());
        boolean negated = cursor.accept("NOT");
        Operator operator = cursor.peek().is("ILIKE") ? Operator.ILIKE : Operator.LIKE;
        cursor.expect(operator.name());
        Term pattern = terms.read(like.getRightExpression());
        Term escape = cursor.accept("ESCAPE") ? terms.read(like.getEscape()) : new Term.Constant(Literal.of(""));
        return negate(negated, operator.of(operand, pattern, escape));
    }

    private Term is(Expression left) {
        Term operand = terms.read(left);
        cursor.expect("IS");
        boolean negated = cursor.accept("NOT");
        if (cursor.accept("NULL") || cursor.accept("UNKNOWN")) {
            return negate(negated, Operator.IS_NULL.of(operand));
        }
        boolean value = cursor.peek().is("TRUE");
        cursor.expect(value ? "TRUE" : "FALSE");
        return negate(
                negated, Operator.NOT_DISTINCT.of(operand, new Term.Constant(value ? Literal.TRUE : Literal.FALSE)));
    }

    private Term distinct(IsDistinctExpression test) {
        Term left = terms.read(test.getLeftExpression());
        cursor.expect("IS");
        boolean same = cursor.accept("NOT");
        cursor.expect("DISTINCT", "FROM");
        return negate(!same, Operator.NOT_DISTINCT.of(left, terms.read(test.getRightExpression())));
    }

    private static Term negate(boolean negated, Term term) {
        return negated ? Operator.NOT.of(term) : term;
    }
}
