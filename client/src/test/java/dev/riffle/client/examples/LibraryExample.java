package dev.riffle.client.examples;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.client.RiffleClient;
import java.io.PrintStream;
import java.util.List;

/** Shown in docs/client.md. */
final class LibraryExample {
    private LibraryExample() {}

    static void run(String url, PrintStream out) {
        try (RiffleClient client = RiffleClient.connect(url)) {
            String sql = "SELECT origin, AVG(delay) FROM flights WHERE distance > ? GROUP BY origin";
            Answer answer = client.query(sql, List.of(700));
            for (int row = 0; row < answer.rows().size(); row++) {
                Object origin = answer.rows().get(row).get(0);
                Estimate delay = answer.estimate(row, 1);
                out.println(origin + ": " + delay.low() + " to " + delay.high());
            }
            answer.warnings().forEach(out::println);
        }
    }
}
