package dev.riffle.definition;

import dev.riffle.InvalidInputException;
import dev.riffle.expression.Expression;
import dev.riffle.row.Schema;
import dev.riffle.sql.SqlParser;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Checks the SQL inside a definition, so that a mistake shows with its line and before a job starts. */
final class SqlChecks {
    private SqlChecks() {}

    static void check(Setting root, Shape shape) {
        Schema schema = shape.schema();
        new TreeMap<>(shape.derived()).forEach((column, sql) -> {
            Setting setting =
                    root.require("columns").require(schema.name(column)).require("as");
            Expression expression = parse(setting, () -> SqlParser.assignable(sql, schema, schema.type(column)));
            for (int input : expression.inputs()) {
                if (input >= column && shape.derived().containsKey(input)) {
                    throw setting.error(setting.path() + " uses the derived column '" + schema.name(input)
                            + "', which must come before it.");
                }
            }
        });
        checkMatches(root, shape);
        for (Setting query : root.list("workload")) {
            String sql = query.text();
            parse(query, () -> SqlParser.workloadFilter(sql, shape.name(), schema));
        }
    }

    private static Expression parse(Setting setting, Supplier<Expression> parser) {
        try {
            return parser.get();
        } catch (InvalidInputException e) {
            throw setting.error("in " + setting.path() + ": " + e.getMessage());
        }
    }

    private static void checkMatches(Setting root, Shape shape) {
        Schema schema = shape.schema();
        Set<Integer> late = shape.derivedFromLookups();
        for (int i = 0; i < schema.lookups().size(); i++) {
            for (String column : schema.lookups().get(i).columns()) {
                if (late.contains(schema.indexOf(column))) {
                    throw root.list("lookups")
                            .get(i)
                            .error("match cannot use '" + column + "', which is itself derived from a lookup.");
                }
            }
        }
    }
}
