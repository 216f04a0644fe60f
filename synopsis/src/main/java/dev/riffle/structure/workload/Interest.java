package dev.riffle.structure.workload;

import dev.riffle.InvalidInputException;
import dev.riffle.cell.AxisSpec;
import dev.riffle.cell.Family;
import dev.riffle.cell.Scale;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Expression;
import dev.riffle.row.Columns;
import dev.riffle.sql.SqlParser;
import java.util.List;

/** Places a row by the number of some workload queries that it satisfies. */
final class Interest {
    private final List<Expression> filters;

    Interest(Shape shape, List<String> queries) {
        this.filters = queries.stream()
                .map(sql -> SqlParser.workloadFilter(sql, shape.name(), shape.schema()))
                .toList();
    }

    AxisSpec axis() {
        return new AxisSpec(this::positions, AxisSpec.MAX_RANGES, 1, false, null);
    }

    /** The least number that a cell's rows have, where this is the axis. */
    static double of(Family family, int cell, int axis) {
        return (double) (family.start(cell, axis) - Scale.VALUES);
    }

    private void positions(Columns rows, int from, int count, long[] out) {
        for (int row = 0; row < count; row++) {
            out[row] = Scale.VALUES;
            for (Expression filter : filters) {
                out[row] += satisfies(rows, from + row, filter) ? 1 : 0;
            }
        }
    }

    private static boolean satisfies(Columns rows, int place, Expression filter) {
        try {
            return Boolean.TRUE.equals(filter.evaluate(column -> rows.value(column, place)));
        } catch (InvalidInputException e) {
            // The query would fail on this row. The weight only steers sampling, and must not stop the stream.
            return false;
        }
    }
}
