package dev.riffle.benchmarks.accuracy;

import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.benchmarks.trial.Aggregate;
import dev.riffle.benchmarks.trial.Exam;
import dev.riffle.benchmarks.trial.Filter;
import dev.riffle.benchmarks.trial.Peer;
import dev.riffle.benchmarks.trial.Question;
import dev.riffle.benchmarks.trial.Riffle;
import dev.riffle.benchmarks.trial.Score;
import dev.riffle.benchmarks.trial.Scores;
import dev.riffle.benchmarks.trial.Table;
import dev.riffle.testing.fixture.Sales;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/** How often 95% intervals hold the truth, on streams and queries that make it hard. */
final class CoverageExperiment {
    private static final int QUESTIONS = 40;
    private static final String UNIFORM = "Unindexed, uniform sample with a normal interval";
    private static final List<Aggregate> AGGREGATES = List.of(Aggregate.values());
    private static final long[][] SUPPORTS = {{0, 9}, {10, 99}, {100, Long.MAX_VALUE}};

    /** {@code target} follows WITH, unless it is empty. */
    private record Kind(String label, Exam exam, String target) {}

    private CoverageExperiment() {}

    static void run(Settings settings, Report report) {
        int rows = settings.scaled(100_000);
        int budget = settings.scaled(2500);
        int seeds = settings.seeds().orElse(40);
        Map<String, List<Score>> scores = new LinkedHashMap<>();
        Map<String, Long> rowsRead = new LinkedHashMap<>();
        for (Sales sales : Sales.values()) {
            Table table = SalesTable.of(sales, rows);
            List<Kind> kinds = kinds(table, settings, budget);
            Scores own = new Scores();
            for (int seed = 1; seed <= seeds; seed++) {
                Riffle riffle = Riffle.of(table, SalesTable.STRUCTURES, budget, seed);
                for (Kind kind : kinds) {
                    long before = riffle.rowsRead();
                    own.mark(kind.label, kind.target.isEmpty() ? riffle : riffle.with(kind.target), List.of(kind.exam));
                    rowsRead.merge(
                            kind.label,
                            (riffle.rowsRead() - before) / kind.exam.questions().size(),
                            Long::sum);
                }
                own.mark(UNIFORM, Peer.UNIFORM.sample(table, budget, seed), List.of(kinds.get(1).exam));
            }
            kinds.forEach(kind -> scores.computeIfAbsent(kind.label, absent -> new ArrayList<>())
                    .add(own.of(kind.label, kind.exam)));
            scores.computeIfAbsent(UNIFORM, absent -> new ArrayList<>()).add(own.of(UNIFORM, kinds.get(1).exam));
        }
        long fewest = scores.values().stream()
                .flatMap(List::stream)
                .flatMapToLong(score -> AGGREGATES.stream().mapToLong(score::intervals))
                .min()
                .orElseThrow();
        report.say(
                rows,
                " rows, a budget of ",
                budget,
                ", seeds: ",
                seeds,
                ". The % of 95% intervals that hold the",
                " truth, for COUNT / SUM / AVG, each from at least ",
                fewest,
                " intervals. Exact values are left out.");
        report.say(byStream(scores, (score, aggregate) -> Figures.percent(score.coverage(aggregate))));
        report.say("Their width, over the width that their errors need.");
        report.say(byStream(scores, (score, aggregate) -> Figures.digits(score.width(aggregate), 2)));
        scores.remove(UNIFORM);
        report.say(bySupport(scores.values().stream().flatMap(List::stream).toList()));
        MarkdownTable reading = new MarkdownTable("Queries", "Rows read");
        rowsRead.forEach((label, sum) -> reading.row(label, Figures.whole(sum / seeds / Sales.values().length)));
        report.say(reading);
    }

    private static List<Kind> kinds(Table table, Settings settings, int budget) {
        int questions = settings.questions(QUESTIONS);
        UniformRandomProvider random = Table.random(1);
        Exam ranges = exam(
                table,
                questions,
                Sales.AMOUNT,
                () -> List.of(
                        SalesTable.range(Sales.SOLD, 0.15, random), SalesTable.range(Sales.WEIGHT, 0.15, random)));
        Exam unindexed =
                exam(table, questions, Sales.AMOUNT, () -> List.of(SalesTable.range(Sales.CUSTOMER, 0.05, random)));
        Exam few = exam(table, questions, Sales.AMOUNT, () -> List.of(SalesTable.range(Sales.CUSTOMER, 0.001, random)));
        Exam undeclared =
                exam(table, questions, Sales.COST, () -> List.of(SalesTable.range(Sales.CUSTOMER, 0.05, random)));
        Exam stores = Exam.of(
                table,
                unindexed.questions().stream()
                        .limit(settings.questions(QUESTIONS / 10))
                        .map(question ->
                                new Question(AGGREGATES, Sales.AMOUNT, question.filters(), List.of(Sales.STORE)))
                        .toList());
        // Asked together, the aggregates would all be read as far as the hardest of them needs.
        Exam wide = Exam.of(
                table,
                AGGREGATES.stream()
                        .flatMap(aggregate -> Stream.generate(() -> new Question(
                                        List.of(aggregate), Sales.AMOUNT, List.of(fifth(random)), List.of()))
                                .limit(questions / 2))
                        .toList());
        return List.of(
                new Kind("Indexed range", ranges, ""),
                new Kind("Unindexed filter", unindexed, ""),
                new Kind("Few matches", few, ""),
                new Kind("By store", stores, ""),
                new Kind("Not a measure", undeclared, ""),
                new Kind("Wide filter", wide, ""),
                new Kind("The same `WITH ERROR 0.2`", wide, "ERROR 0.2"),
                new Kind("The same `WITH ROWS " + budget / 5 + "`", wide, "ROWS " + budget / 5));
    }

    /** Ranges of one column alone overlap so much that a seed's intervals would hold or miss together. */
    private static Filter fifth(UniformRandomProvider random) {
        return random.nextBoolean()
                ? SalesTable.range(Sales.CUSTOMER, 0.2, random)
                : Filter.in(Sales.REGION, new PermutationSampler(random, 20, 4).sample());
    }

    private static MarkdownTable byStream(
            Map<String, List<Score>> scores, BiFunction<Score, Aggregate, String> figure) {
        MarkdownTable table = new MarkdownTable(
                Stream.concat(Stream.of("Queries"), Stream.of(Sales.values()).map(Sales::label))
                        .toList());
        scores.forEach((label, streams) -> {
            List<String> row = table.row(label);
            streams.forEach(score -> row.add(each(aggregate -> figure.apply(score, aggregate))));
        });
        return table;
    }

    private static MarkdownTable bySupport(List<Score> scores) {
        MarkdownTable table = new MarkdownTable("Sample rows that match", "Coverage, %");
        for (long[] support : SUPPORTS) {
            table.row(
                    support[0] + (support[1] == Long.MAX_VALUE ? " or more" : " to " + support[1]), each(aggregate -> {
                        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
                        scores.forEach(score -> all.combine(score.covered(aggregate, support[0], support[1])));
                        return Figures.percent(all.getSum() / (double) all.getCount());
                    }));
        }
        return table;
    }

    private static String each(Function<Aggregate, String> figure) {
        return AGGREGATES.stream().map(figure).collect(Collectors.joining(" / "));
    }

    private static Exam exam(Table table, int questions, int measure, Supplier<List<Filter>> filters) {
        return Exam.of(
                table,
                Stream.generate(() -> new Question(AGGREGATES, measure, filters.get(), List.of()))
                        .limit(questions)
                        .toList());
    }
}
