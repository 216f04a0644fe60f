package dev.riffle.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import dev.riffle.answer.Estimate;
import dev.riffle.client.RiffleClient;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers a query whose last column is a number, and whose others name its group. */
interface Engine {
    Map<String, Estimate> answer(String sql) throws Exception;

    static Engine of(RiffleClient client) {
        return sql -> {
            Map<String, Estimate> numbers = new HashMap<>();
            for (List<@Nullable Object> row : client.query(sql).rows()) {
                numbers.put(
                        row.subList(0, row.size() - 1).toString(), (Estimate) requireNonNull(row.get(row.size() - 1)));
            }
            return numbers;
        };
    }

    static Engine of(Connection connection, boolean exact) {
        return sql -> {
            Map<String, Estimate> numbers = new HashMap<>();
            try (Statement statement = connection.createStatement();
                    ResultSet rows = statement.executeQuery(sql)) {
                int last = rows.getMetaData().getColumnCount();
                while (rows.next()) {
                    List<String> group = new ArrayList<>();
                    for (int column = 1; column < last; column++) {
                        group.add(rows.getString(column));
                    }
                    numbers.put(group.toString(), new Estimate(rows.getDouble(last), null, null, exact, 0));
                }
            }
            return numbers;
        };
    }

    /** The mean of |estimate / truth − 1|, where a missed group counts as 1. Throws if an exact value is wrong. */
    static double error(Map<String, Estimate> answer, Map<String, Estimate> truth) {
        Bench.check(truth.keySet().containsAll(answer.keySet()), "An answer has groups that do not exist");
        double sum = 0;
        for (Map.Entry<String, Estimate> group : truth.entrySet()) {
            Estimate found = answer.get(group.getKey());
            double error = found == null || found.value() == null
                    ? 1
                    : Math.abs(found.doubleValue() / group.getValue().doubleValue() - 1);
            Bench.check(
                    found == null || !found.exact() || error < 1e-9,
                    "The exact value " + found + " should be " + group.getValue());
            sum += error < 1e-9 ? 0 : error;
        }
        return sum / truth.size();
    }
}
