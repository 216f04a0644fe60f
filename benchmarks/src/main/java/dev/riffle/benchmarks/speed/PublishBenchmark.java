package dev.riffle.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.client.RiffleClient;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a publish costs a reader: the first answer from a new snapshot, beside the same answer again. Each query has a client of
 * its own, and so pays for the whole snapshot alone. One more client asks them all, as a dashboard does.
 */
final class PublishBenchmark {
    private static final int ROWS = 2_000_000;
    private static final int BUDGET = 300_000;
    private static final int WARMING_PUBLISHES = 8;
    private static final int PUBLISHES_PER_RUN = 4;
    private static final int WARMING_TURNS = 150;
    private static final String ALL = "All twelve";

    private record Panel(RiffleClient client, Times first, Times again, Times ratio) {}

    private PublishBenchmark() {}

    static void run(Bench bench, Report report) throws Exception {
        long rows = bench.scaled(ROWS);
        Map<String, Panel> panels = new LinkedHashMap<>();
        try (LiveJob job =
                new LiveJob(bench, rows, null, List.of("budget=" + bench.scaled(BUDGET), "publish_every=1s"))) {
            job.await();
            for (String name : Stream.concat(QueryMix.all().keySet().stream(), Stream.of(ALL))
                    .toList()) {
                panels.put(
                        name,
                        new Panel(RiffleClient.connect(job.definition.store()), new Times(), new Times(), new Times()));
            }
            for (int turn = 0; turn < Math.min(WARMING_TURNS, rows / 1000); turn++) {
                ask(requireNonNull(panels.get(ALL)).client, ALL, turn);
            }
            for (int publish = -WARMING_PUBLISHES; publish < PUBLISHES_PER_RUN * bench.runs; publish++) {
                job.send(rows / 100);
                job.await();
                for (Map.Entry<String, Panel> each : panels.entrySet()) {
                    Panel panel = each.getValue();
                    double first = ask(panel.client, each.getKey(), WARMING_PUBLISHES + publish);
                    double again = ask(panel.client, each.getKey(), WARMING_PUBLISHES + publish);
                    if (publish >= 0) {
                        panel.first.add(first);
                        panel.again.add(again);
                        panel.ratio.add(first / again);
                    }
                }
            }
            job.check();
        } finally {
            panels.values().forEach(panel -> panel.client.close());
        }
        MarkdownTable table = new MarkdownTable("Query", "First answer, ms", "Again, ms", "Ratio");
        panels.forEach((name, panel) ->
                table.row(name, panel.first.millis(), panel.again.millis(), panel.ratio.text(ratio -> ratio)));
        report.say(
                rows,
                " rows, and ",
                PUBLISHES_PER_RUN * bench.runs,
                " publishes of 1% more: the median, with the least and the greatest.");
        report.say(table);
    }

    private static double ask(RiffleClient client, String name, int turn) throws Exception {
        Map<String, String> queries = QueryMix.all(turn);
        queries.keySet().removeIf(other -> !name.equals(ALL) && !name.equals(other));
        return Times.of(() -> queries.values().forEach(client::query));
    }
}
