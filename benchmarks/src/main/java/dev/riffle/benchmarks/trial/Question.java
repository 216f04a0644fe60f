package dev.riffle.benchmarks.trial;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A query in a form that can be answered without Riffle's SQL. It groups by up to four columns of 0 to 65,534. */
public record Question(List<Aggregate> aggregates, int measure, List<Filter> filters, List<Integer> keys) {
    public boolean matches(long[] row) {
        for (int filter = 0; filter < filters.size(); filter++) {
            if (!filters.get(filter).test(row)) {
                return false;
            }
        }
        return true;
    }

    /** The number that stands for the row's group. */
    public long group(long[] row) {
        long group = 0;
        for (int key = 0; key < keys.size(); key++) {
            group = extend(group, row[keys.get(key)]);
        }
        return group;
    }

    static long extend(long group, long key) {
        if (group >>> 48 != 0 || (key != Table.NULL && (key < 0 || key >= 0xFFFF))) {
            throw new IllegalArgumentException("Group by at most four columns of 0 to 65,534; one has " + key);
        }
        return group << 16 | (key == Table.NULL ? 0 : key + 1);
    }

    /** Selects the keys and then the aggregates from the table t. */
    public String sql(Table table) {
        List<String> names = keys.stream().map(table.columns()::get).toList();
        Stream<String> calls = aggregates.stream()
                .map(call -> call + "("
                        + (call == Aggregate.COUNT ? "*" : table.columns().get(measure)) + ")");
        String where = filters.stream().map(filter -> filter.sql(table)).collect(Collectors.joining(" AND "));
        return "SELECT " + Stream.concat(names.stream(), calls).collect(Collectors.joining(", ")) + " FROM t"
                + (filters.isEmpty() ? "" : " WHERE " + where)
                + (keys.isEmpty() ? "" : " GROUP BY " + String.join(", ", names));
    }
}
