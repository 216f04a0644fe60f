package dev.riffle.advise;

import dev.riffle.expression.And;
import dev.riffle.expression.Comparison;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Input;
import dev.riffle.expression.Not;
import dev.riffle.expression.Or;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import dev.riffle.sql.Aggregate;
import dev.riffle.sql.Query;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What some queries do with each column. Each list has the most used first. */
final class Usage {
    private final Schema schema;
    private final Map<Integer, Integer> ranged = new LinkedHashMap<>();
    private final Map<Integer, Integer> picked = new LinkedHashMap<>();
    private final Map<Integer, Integer> summed = new LinkedHashMap<>();
    private final Map<Integer, Integer> ranked = new LinkedHashMap<>();
    private final Map<Integer, Integer> counted = new LinkedHashMap<>();
    private final Map<List<Integer>, Integer> groupings = new LinkedHashMap<>();

    Usage(Schema schema, List<Query> queries) {
        this.schema = schema;
        queries.forEach(this::add);
    }

    /** In a range, or in buckets. */
    List<Integer> ranged() {
        return byUse(ranged);
    }

    /** By their values, in a condition or as keys. */
    List<Integer> picked() {
        return byUse(picked);
    }

    List<Integer> summed() {
        return byUse(summed);
    }

    /** For a percentile. */
    List<Integer> ranked() {
        return byUse(ranked);
    }

    /** For COUNT(DISTINCT). */
    List<Integer> counted() {
        return byUse(counted);
    }

    /** The columns that one query picks by, where it has any. */
    List<List<Integer>> groupings() {
        return byUse(groupings);
    }

    private void add(Query query) {
        Set<Integer> ranges = new LinkedHashSet<>();
        Set<Integer> values = new TreeSet<>();
        Stream.concat(
                        Stream.ofNullable(query.where()),
                        query.aggregates().stream().flatMap(call -> Stream.ofNullable(call.filter())))
                .flatMap(Usage::terms)
                .forEach(term -> sort(term, isRange(term), ranges, values));
        query.keys().forEach(key -> sort(key, !(key instanceof Input), ranges, values));
        ranges.forEach(column -> count(ranged, column));
        values.forEach(column -> count(picked, column));
        if (!values.isEmpty()) {
            count(groupings, List.copyOf(values));
        }
        for (Aggregate call : query.aggregates()) {
            if (call.argument() instanceof Input input) {
                if (call.kind() == Aggregate.Kind.COUNT_DISTINCT) {
                    count(counted, input.index());
                } else if (input.type().isNumeric()) {
                    count(call.kind().isPercentile() ? ranked : summed, input.index());
                }
            }
        }
    }

    private void sort(Expression expression, boolean isRange, Set<Integer> ranges, Set<Integer> values) {
        if (expression.inputs().size() == 1) {
            int column = expression.inputs().iterator().next();
            Type type = schema.type(column);
            (type.isTemporal() || (isRange && type.isNumeric()) ? ranges : values).add(column);
        }
    }

    private static boolean isRange(Expression term) {
        return term instanceof Comparison comparison
                && comparison.left() instanceof Input
                && comparison.operator() != Comparison.Operator.EQUAL
                && comparison.operator() != Comparison.Operator.NOT_EQUAL;
    }

    private static Stream<Expression> terms(Expression condition) {
        return condition instanceof And || condition instanceof Or || condition instanceof Not
                ? condition.children().stream().flatMap(Usage::terms)
                : Stream.of(condition);
    }

    private static <T> void count(Map<T, Integer> uses, T used) {
        uses.merge(used, 1, Integer::sum);
    }

    private static <T> List<T> byUse(Map<T, Integer> uses) {
        return uses.entrySet().stream()
                .sorted(Map.Entry.<T, Integer>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }
}
