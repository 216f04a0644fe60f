package dev.riffle.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.InvalidInputException;
import dev.riffle.expression.Expression;
import dev.riffle.expression.Range;
import dev.riffle.row.Row;
import dev.riffle.row.Values;
import dev.riffle.sql.Scalars;
import dev.riffle.testing.fixture.Rows;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Exact answers rest on {@link Expression#range}, so it must hold the value of every row within the bounds. */
@Tag("slow")
class RangePropertyTest {
    @Test
    void rangeHoldsEveryValueAndIsConstantForOneRow() {
        Dice dice = new Dice(Long.getLong("oracle.seed", 3));
        List<Row> rows = new ArrayList<>(Table.generate(3, 3000).rows());
        rows.addAll(extremes());
        List<List<Row>> orders = IntStream.range(0, Table.SCHEMA.size())
                .mapToObj(column -> rows.stream()
                        .sorted(Comparator.comparing(row -> row.value(column), Comparator.nullsLast(Values::compare)))
                        .toList())
                .toList();
        ExpressionGenerator generator = new ExpressionGenerator(dice);
        Failures failures = new Failures();
        int checked = 0;
        for (int i = 0; i < 7500; i++) {
            String sql = i < 6000 ? generator.any(1 + i % 3) : generator.expand("{own}", i % 2);
            Expression expression;
            try {
                expression = Scalars.parse(sql, Table.SCHEMA);
            } catch (InvalidInputException e) {
                continue;
            }
            checked++;
            List<Integer> inputs = List.copyOf(expression.inputs());
            failures.check(
                    sql,
                    () -> IntStream.range(0, inputs.isEmpty() ? 1 : 25)
                            .mapToObj(unused -> cell(orders.get(inputs.isEmpty() ? 0 : dice.pick(inputs)), dice))
                            .flatMap(cell -> violation(expression, cell, dice).stream())
                            .findFirst());
        }
        failures.assertNone();
        assertThat(checked).isGreaterThan(7400);
    }

    /** Neighbours in the order of one column, as a cell has them. */
    private static List<Row> cell(List<Row> order, Dice dice) {
        int size = dice.pick(List.of(1, 2, 3, 8, 30, 90));
        int start = dice.oneIn(10) ? 0 : dice.below(order.size() - size + 1);
        return order.subList(start, start + size);
    }

    private static List<Row> extremes() {
        return List.of(
                Rows.of(
                        Table.SCHEMA,
                        0,
                        Long.MIN_VALUE,
                        LocalDateTime.of(1, 1, 1, 0, 0),
                        "",
                        "",
                        "",
                        Long.MIN_VALUE,
                        Long.MIN_VALUE,
                        -Double.MAX_VALUE,
                        new BigDecimal("-9999999.99"),
                        new BigDecimal("-99.9999"),
                        LocalDate.of(1, 1, 1),
                        false),
                Rows.of(
                        Table.SCHEMA,
                        0,
                        Long.MAX_VALUE,
                        LocalDateTime.of(9999, 12, 31, 23, 59),
                        "😀",
                        "😀",
                        "😀",
                        Long.MAX_VALUE,
                        Long.MAX_VALUE,
                        Double.MAX_VALUE,
                        new BigDecimal("9999999.99"),
                        new BigDecimal("99.9999"),
                        LocalDate.of(9999, 12, 31),
                        true));
    }

    private static Optional<String> violation(Expression expression, List<Row> cell, Dice dice) {
        Map<Integer, Range> bounds = new TreeMap<>();
        boolean loose = dice.oneIn(4);
        for (int column : expression.inputs()) {
            List<Object> values = cell.stream()
                    .map(row -> row.value(column))
                    .filter(Objects::nonNull)
                    .toList();
            bounds.put(
                    column,
                    values.isEmpty()
                            ? Range.NULL
                            : new Range(
                                    loose && dice.oneIn(2) ? null : Collections.min(values, Values::compare),
                                    loose && dice.oneIn(2) ? null : Collections.max(values, Values::compare),
                                    true,
                                    values.size() < cell.size()));
        }
        Range range = expression.range(bounds::get);
        for (Row row : cell) {
            Object value;
            try {
                value = expression.evaluate(row::value);
            } catch (InvalidInputException e) {
                continue;
            }
            boolean tightEnough = loose || cell.size() > 1 || range.isConstant();
            if (!holds(range, value) || !tightEnough) {
                return Optional.of("  " + range + " from " + bounds + "\n  but the value is " + value + " for " + row);
            }
        }
        return Optional.empty();
    }

    private static boolean holds(Range range, Object value) {
        return value == null
                ? range.hasNulls()
                : range.hasValues()
                        && (range.low() == null || Values.compare(range.low(), value) <= 0)
                        && (range.high() == null || Values.compare(range.high(), value) >= 0);
    }
}
