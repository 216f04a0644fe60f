package dev.riffle.advise;

import dev.riffle.InvalidInputException;
import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.ByteSize;
import dev.riffle.definition.Partitioning;
import dev.riffle.definition.Shape;
import dev.riffle.query.QueryEngine;
import dev.riffle.sql.Query;
import dev.riffle.sql.Target;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Tries shapes on a {@link StandIn} for a snapshot's stream, and takes the one that answers some queries best. */
public final class Adviser {
    private static final long CACHE_BYTES = 128 * ByteSize.MB;
    /** Errors far below this count as equally good. */
    private static final double SMALL_ERROR = 0.001;
    /** Trials differ by about this factor by chance, so a change must gain more. */
    private static final double LEAST_GAIN = 1.03;

    private static final int MOST_GROWTH = 100;
    private static final int BUDGET_TRIALS = 2;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Trial(Shape shape, double[] errors) {
        /** The geometric mean, so that halving any query's error is worth the same. */
        double loss() {
            return Math.exp(Arrays.stream(errors)
                    .map(error -> Math.log(error + SMALL_ERROR))
                    .average()
                    .orElseThrow());
        }
    }

    /** Without the doubts, which no shape would remove. */
    private record Trusted(Snapshot stored) implements Snapshot {
        @Override
        public Shape shape() {
            return stored.shape();
        }

        @Override
        public long number() {
            return stored.number();
        }

        @Override
        public Map<Long, List<BlockInfo>> partitions() {
            return stored.partitions();
        }

        @Override
        public List<byte[]> fetch(long partition, List<BlockInfo> blocks) {
            return stored.fetch(partition, blocks);
        }
    }

    private final List<Query> queries;
    private final StandIn stream;

    private Adviser(List<Query> queries, StandIn stream) {
        this.queries = queries;
        this.stream = stream;
    }

    /**
     * The budget rises until each query is expected to meet its {@code WITH ERROR}, or else the goal, and never falls.
     *
     * @param wanted the shape to improve on, which has the snapshot's columns
     */
    public static Advice advise(Snapshot snapshot, Shape wanted, List<Query> queries, OptionalDouble goal) {
        List<BlockInfo> headers = snapshot.partitions().values().stream()
                .flatMap(List::stream)
                .filter(block -> block.content() == Content.HEADER)
                .toList();
        long rows = headers.stream().mapToLong(BlockInfo::rowsSeen).sum();
        if (headers.stream().allMatch(header -> header.rowsStored() == 0)) {
            throw new InvalidInputException("'" + wanted.name() + "' has no rows to learn from. Run it on some first.");
        }
        Usage usage = new Usage(wanted.schema(), queries);
        Set<Integer> ranged = new TreeSet<>(usage.ranged());
        Partitioning partitioning = wanted.partitioning();
        Integer time =
                wanted.recent() != null || partitioning == null ? wanted.recent() : (Integer) partitioning.column();
        Adviser adviser = new Adviser(
                queries,
                new StandIn(new QueryEngine(CACHE_BYTES).sample(snapshot), rows, headers.size(), ranged, time));
        Trial real = new Trial(snapshot.shape(), adviser.errors(new Trusted(snapshot)));
        Trial stored = adviser.trial(snapshot.shape());
        Proposals proposals = new Proposals(wanted, usage, adviser.stream);
        Trial proposed = proposals.byIndex().stream()
                .map(adviser::trial)
                .reduce(Adviser::better)
                .orElseThrow();
        proposed = proposals.byEmphasis(proposed.shape).stream()
                .map(adviser::trial)
                .reduce(proposed, Adviser::better);
        Trial best = better(wanted.equals(snapshot.shape()) ? stored : adviser.trial(wanted), proposed);
        // What the stand-in gets wrong of the stored shape, it probably gets wrong of the others.
        double correction = real.loss() / stored.loss();
        long mostBudget = Math.min(Math.min(Shape.MAX_BUDGET, rows), (long) MOST_GROWTH * wanted.budget());
        for (int round = 0; round < BUDGET_TRIALS; round++) {
            int budget = (int) Math.min((double) mostBudget, adviser.budgetFor(best, correction, goal));
            best = budget > best.shape.budget() ? adviser.trial(best.shape.withBudget(budget)) : best;
        }
        List<Double> now = Arrays.stream(real.errors).boxed().toList();
        return new Advice(
                best.shape,
                now,
                best.shape.equals(snapshot.shape())
                        ? now
                        : Arrays.stream(best.errors)
                                .mapToObj(error -> Math.min(1, error * correction))
                                .toList());
    }

    private static Trial better(Trial first, Trial second) {
        return second.loss() * LEAST_GAIN < first.loss() ? second : first;
    }

    private double budgetFor(Trial trial, double correction, OptionalDouble goal) {
        double factor = 1;
        for (int query = 0; query < queries.size(); query++) {
            double target = queries.get(query).target().error().orElse(goal.orElse(1));
            // No budget is known to mend a refusal.
            factor = trial.errors[query] >= 1
                    ? factor
                    : Math.max(factor, Math.pow(trial.errors[query] * correction / target, 2));
        }
        return factor == 1
                ? 0
                : new BigDecimal(factor * trial.shape.budget(), new MathContext(2, RoundingMode.UP)).doubleValue();
    }

    private Trial trial(Shape shape) {
        double factor = Math.sqrt(stream.shareOfBudget(shape));
        return new Trial(
                shape,
                Arrays.stream(errors(stream.under(shape)))
                        .map(error -> error >= 1 ? 1 : error * factor)
                        .toArray());
    }

    private double[] errors(Snapshot snapshot) {
        QueryEngine engine = new QueryEngine(CACHE_BYTES);
        return queries.stream()
                .mapToDouble(query -> error(engine, query, snapshot))
                .toArray();
    }

    /** Without its WITH ERROR, which would stop as soon as that is met. */
    private static double error(QueryEngine engine, Query query, Snapshot snapshot) {
        Target target = query.target();
        Answer answer;
        try {
            answer = engine.find(
                            query.with(new Target(OptionalDouble.empty(), target.rows(), target.confidence(), false)),
                            snapshot,
                            null)
                    .answer();
        } catch (InvalidInputException refusal) {
            return 1;
        }
        return answer.rows().stream()
                .flatMap(List::stream)
                .flatMap(value -> value instanceof Estimate estimate ? Stream.of(estimate) : Stream.of())
                .mapToDouble(estimate -> estimate.exact()
                        ? 0
                        : estimate.value() instanceof Number ? Math.min(1, estimate.relativeError()) : 1)
                .average()
                .orElse(answer.rows().isEmpty() ? 1 : 0);
    }
}
