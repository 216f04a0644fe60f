package dev.riffle.query;

import dev.riffle.InvalidInputException;
import dev.riffle.aggregate.Estimation;
import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.block.Snapshot;
import dev.riffle.expression.Expression;
import dev.riffle.plan.Plan;
import dev.riffle.plan.Question;
import dev.riffle.read.KeptRows;
import dev.riffle.read.Reading;
import dev.riffle.read.Room;
import dev.riffle.read.SampleReader;
import dev.riffle.snapshot.CellIndex;
import dev.riffle.snapshot.EraView;
import dev.riffle.sql.Aggregate;
import dev.riffle.sql.Query;
import dev.riffle.synopsis.Retention;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One query on one snapshot: a plan for each grouping set, read ever deeper until the target is met. */
final class Execution {
    // The first reading only sizes the second, so it must show the spread of the values.
    private static final long PILOT_MATCHES = 64;
    private static final double MIN_GROWTH = 1.5;
    // Wide intervals shrink faster than by the square root, so a far target is approached in steps.
    private static final double MAX_GROWTH = 16;
    private static final double SPARE = 1.1;

    /** The plan and the reader for one grouping set. */
    record Pass(List<Integer> groupingSet, Plan plan, SampleReader reader) {}

    /** {@code error} is the largest relative half-width in the answer. */
    record Outcome(
            Answer answer,
            Presence presence,
            List<Estimate> numbers,
            List<Reading> readings,
            List<Estimation> estimations,
            double error,
            boolean isLast) {}

    private final Query query;
    private final Snapshot snapshot;
    private final List<EraView> views;
    private final List<Pass> passes = new ArrayList<>();
    private final QueryDoubts doubts;
    private final Room room;

    Execution(Query query, Snapshot snapshot, Retention retention, List<EraView> views, Room room) {
        this.query = query;
        this.room = room;
        this.snapshot = snapshot;
        this.views = views;
        List<Aggregate> aggregates = query.aggregates();
        KeptRows kept = new KeptRows(room);
        List<CellIndex> eras = views.stream().map(EraView::index).toList();
        for (List<Integer> groupingSet : query.groupingSets()) {
            List<Expression> keys = groupingSet.stream().map(query.keys()::get).toList();
            Plan plan = new Plan(Question.of(query.where(), keys, aggregates), eras);
            passes.add(new Pass(groupingSet, plan, new SampleReader(snapshot.shape(), plan, views, kept)));
        }
        Set<Integer> columns = passes.stream()
                .flatMap(pass -> pass.plan.question().columns().stream())
                .collect(Collectors.toSet());
        doubts = QueryDoubts.of(query, snapshot, retention, views, columns);
    }

    List<Pass> passes() {
        return passes;
    }

    Outcome run(Consumer<Answer> refinements) {
        if (query.target().error().isEmpty()) {
            return read(Long.MAX_VALUE);
        }
        double target = query.target().error().getAsDouble();
        // A distinct count that a part of the rows cannot give may be exact from all of them.
        long matches = passes.get(0).plan.question().countsDistinct() ? Long.MAX_VALUE : PILOT_MATCHES;
        for (boolean isPilot = true; ; isPilot = false) {
            Outcome outcome = read(matches);
            if (outcome.error <= target && (!isPilot || outcome.isLast)) {
                return outcome;
            }
            if (outcome.isLast) {
                return missed(outcome, target);
            }
            refinements.accept(outcome.answer);
            double growth = SPARE * Math.pow(outcome.error / target, 2);
            matches = (long) (matches * Math.max(MIN_GROWTH, Math.min(MAX_GROWTH, growth)));
        }
    }

    private Outcome read(long matches) {
        long rowsLeft = query.target().rows().orElse(Long.MAX_VALUE);
        List<Reading> readings = new ArrayList<>();
        for (Pass pass : passes) {
            long limit = rowsLeft == Long.MAX_VALUE ? rowsLeft : rowsLeft / (passes.size() - readings.size());
            Reading reading = pass.reader.read(limit, matches);
            rowsLeft -= rowsLeft == Long.MAX_VALUE ? 0 : reading.size();
            readings.add(reading);
        }
        boolean isLast = readings.stream().noneMatch(reading -> reading.end() == Reading.End.MATCHES);
        List<Estimation> estimations = new ArrayList<>();
        List<GroupValues> groups = new ArrayList<>();
        Room rest = room.rest();
        for (Pass pass : passes) {
            Estimation estimation = Estimation.of(
                    snapshot.shape(),
                    pass.plan,
                    readings.get(estimations.size()),
                    query.target().confidence(),
                    rest);
            estimation
                    .groups()
                    .forEach(group -> groups.add(new GroupValues(
                            query, pass.groupingSet, pass.plan.question(), group, estimation.intervals())));
            estimations.add(estimation);
        }
        ResultTable table = new ResultTable(query, groups, doubts);
        Answer answer = new Answer(
                query.outputs().stream().map(Query.Output::name).toList(),
                query.outputs().stream()
                        .map(output -> output.expression().type())
                        .toList(),
                table.rows(),
                snapshot.number(),
                readings.stream().mapToLong(Reading::size).sum(),
                Stream.concat(doubts.warnings().stream(), SampleWarnings.of(table, estimations).stream())
                        .toList());

        // An answer without numbers has no error to stop on, and more rows may yet give it some.
        double error = table.sampledNumbers().stream()
                .mapToDouble(Estimate::relativeError)
                .max()
                .orElse(isLast ? 0 : Double.POSITIVE_INFINITY);
        Presence presence = table.presence(estimations.stream().anyMatch(Estimation::mayMissGroups));
        return new Outcome(answer, presence, table.numbers(), readings, estimations, error, isLast);
    }

    private Outcome missed(Outcome outcome, double target) {
        double factor = Math.pow(outcome.error / target, 2);
        boolean limited = outcome.readings.stream().anyMatch(reading -> reading.end() == Reading.End.ROWS);
        String remedy;
        if (Double.isInfinite(factor)) {
            remedy = "a value is 0, NULL or unbounded, so only " + (limited ? "more rows" : "a larger budget")
                    + " can tell how much is needed";
        } else if (limited) {
            remedy = Remedy.ofRows(query.target().rows().orElseThrow(), factor);
        } else {
            remedy = Remedy.ofBudget(snapshot, views, factor);
        }
        String reached = Double.isInfinite(factor)
                ? ""
                : " The largest relative error is "
                        + new BigDecimal(outcome.error, new MathContext(2, RoundingMode.UP)).toPlainString() + ":";
        String message = "The error target of "
                + BigDecimal.valueOf(target).stripTrailingZeros().toPlainString() + " was not met"
                + (reached.isEmpty() ? ":" : "." + reached) + " " + remedy;
        if (query.target().strict()) {
            throw new InvalidInputException(message);
        }
        Answer answer = outcome.answer;
        List<String> warnings =
                Stream.concat(Stream.of(message), answer.warnings().stream()).toList();
        Answer warned = new Answer(
                answer.columns(), answer.types(), answer.rows(), answer.snapshot(), answer.rowsRead(), warnings);
        return new Outcome(
                warned, outcome.presence, outcome.numbers, outcome.readings, outcome.estimations, outcome.error, true);
    }
}
