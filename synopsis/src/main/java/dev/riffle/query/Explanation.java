package dev.riffle.query;

import dev.riffle.aggregate.Estimation;
import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.Family;
import dev.riffle.plan.Plan;
import dev.riffle.read.Batch;
import dev.riffle.read.Reading;
import dev.riffle.row.Type;
import dev.riffle.snapshot.EraView;
import dev.riffle.synopsis.Placement;
import dev.riffle.synopsis.Retention;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The answer to EXPLAIN: which structures served a query that was really run, what was exact, and what was read. */
final class Explanation {
    private final List<EraView> views;
    private final List<List<@Nullable Object>> rows = new ArrayList<>();

    private Explanation(List<EraView> views) {
        this.views = views;
    }

    static Answer of(Execution execution, Execution.Outcome outcome, Snapshot snapshot, List<EraView> views) {
        Explanation explanation = new Explanation(views);
        if (snapshot.shape().partitioning() != null) {
            explanation.add(
                    "partitions read",
                    "%,d of %,d",
                    views.stream()
                            .mapToLong(view -> view.stored().partition())
                            .distinct()
                            .count(),
                    snapshot.partitions().keySet().stream()
                            .filter(id -> id != Retention.PARTITION)
                            .count());
        }
        for (int pass = 0; pass < execution.passes().size(); pass++) {
            if (execution.passes().size() > 1) {
                explanation.add(
                        "grouping set", "%d of %d", pass + 1, execution.passes().size());
            }
            explanation.explain(
                    execution.passes().get(pass),
                    outcome.readings().get(pass),
                    outcome.estimations().get(pass));
        }
        explanation.add(
                "exact values",
                "%,d of %,d",
                outcome.numbers().stream().filter(Estimate::exact).count(),
                outcome.numbers().size());
        Answer answer = outcome.answer();
        return new Answer(
                List.of("step", "detail"),
                List.of(Type.STRING, Type.STRING),
                List.copyOf(explanation.rows),
                answer.snapshot(),
                answer.rowsRead(),
                answer.warnings());
    }

    private void explain(Execution.Pass pass, Reading reading, Estimation estimation) {
        Plan plan = pass.plan();
        Set<String> families = new LinkedHashSet<>();
        int cells = 0;
        for (int era = 0; era < views.size(); era++) {
            Family family = views.get(era)
                    .stored()
                    .families()
                    .get(plan.choices().get(era).family());
            families.add(family.spec().name());
            cells += family.cells().size();
        }
        add("cells of", "%s", families.isEmpty() ? "nothing: no partition can match" : String.join(", ", families));
        add("cells skipped", "%,d of %,d", cells - plan.settledCells() - plan.cutCells(), cells);
        add("cells used exactly", "%,d, of %,d stream rows", plan.settledCells(), plan.settledRows());
        add("cells read by sample", "%,d, of %,d stream rows", plan.cutCells(), plan.cutRows());
        if (!estimation.sketched().isEmpty()) {
            add("sketches of", "%s", String.join(", ", estimation.sketched()));
        }
        List<BlockInfo> blocks =
                views.stream().flatMap(view -> view.rowBlocks().stream()).toList();
        add(
                "row blocks used",
                "%,d of %,d (%,d of %,d bytes)",
                pass.reader().fetchedBlocks(),
                blocks.size(),
                pass.reader().fetchedBytes(),
                blocks.stream().mapToLong(BlockInfo::bytes).sum());
        long matches = reading.batches().stream()
                .mapToLong(batch -> batch.matching().length)
                .sum();
        add("rows read", "%,d, of which %,d match", reading.size(), matches);

        Map<String, Integer> holders = new TreeMap<>();
        for (Batch batch : reading.batches()) {
            if (batch.size() > 0) {
                Placement placement = new Placement(
                        plan.cut().get(batch.slices()[0]).era().families(),
                        batch.rows().pick(batch.places()));
                IntStream.range(0, batch.size()).forEach(row -> holders.merge(placement.holder(row), 1, Integer::sum));
            }
        }
        holders.forEach((holder, count) -> add("  from " + holder, "%,d", count));
        if (plan.cutRows() > 0) {
            double matching = reading.batches().stream()
                    .flatMapToDouble(batch -> Arrays.stream(batch.matching()).mapToDouble(row -> batch.weights()[row]))
                    .sum();
            add("relevancy", "about %.2g of the cells read", Math.min(1, matching / (double) plan.cutRows()));
        }
        add(
                "stopped",
                "%s",
                switch (reading.end()) {
                    case ALL -> "after every row that can match";
                    case ROWS -> "at the limit of rows";
                    case MATCHES ->
                        "on a count of matches that met the error target"
                                + (estimation.usedInverse()
                                        ? " (inverse estimators)"
                                        : " (inverse sampling by priority)");
                });
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would put Error Prone on the client's class path.
    private void add(String step, String format, Object... arguments) {
        rows.add(Collections.unmodifiableList(
                Arrays.<@Nullable Object>asList(step, String.format(Locale.ROOT, format, arguments))));
    }
}
