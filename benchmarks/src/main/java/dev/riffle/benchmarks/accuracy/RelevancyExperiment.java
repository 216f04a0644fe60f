package dev.riffle.benchmarks.accuracy;

import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Plot;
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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * Inoue 2015, sections 4.5.2 and 5.2: ranges on every key of a TPC-DS fact table. Here the keys are independent and
 * uniform, the date rises with the stream, and the price is a cost times a markup and a discount.
 */
final class RelevancyExperiment {
    private static final int QUESTIONS = 20;
    private static final List<Double> PAIR_RELEVANCIES = List.of(0.2, 0.05, 0.01);
    private static final List<Aggregate> AGGREGATES = List.of(Aggregate.values());

    /**
     * @param unindexed whether a filter on a column outside the index makes half of the selection
     * @param thesis the errors in % that its text gives for COUNT, SUM and AVG, or none. Most are upper limits.
     */
    private record Selection(double relevancy, boolean unindexed, List<Double> thesis) {}

    /** @param sample 1% of the thesis's table */
    private record Facts(List<Integer> keyValues, int greatestQuantity, int sample, List<Selection> selections) {}

    private static final Facts CATALOG_SALES = new Facts(
            List.of(1840, 1_000_000, 204_000, 1000),
            1,
            1_440_000,
            List.of(
                    new Selection(0.2, false, List.of(0.08, 0.08, 0.08)),
                    new Selection(0.05, false, List.of(0.27, 0.27, 0.27)),
                    new Selection(0.01, false, List.of(0.29, 0.29, 0.29)),
                    new Selection(0.001, false, List.of(1.39, 1.39, 1.0)),
                    new Selection(0.0001, false, List.of()),
                    new Selection(0.001, true, List.of())));
    private static final Facts WEB_SALES = new Facts(
            List.of(
                    1840, 86_400, 1960, 204_000, 2_000_000, 1_920_800, 7200, 1_000_000, 2_000_000, 1_920_800, 7200,
                    1_000_000, 2040),
            100,
            720_000,
            List.of(
                    new Selection(0.2, false, List.of()),
                    new Selection(0.05, false, List.of(0.5, 1.0, 0.5)),
                    new Selection(0.01, false, List.of(0.5, 1.0, 0.5)),
                    new Selection(0.001, false, List.of(2.5, 4.0, 2.5)),
                    new Selection(0.0001, false, List.of(9.0, 5.0, 3.5)),
                    new Selection(0.001, true, List.of())));

    private RelevancyExperiment() {}

    static void runFour(Settings settings, Report report) {
        run(CATALOG_SALES, settings, report);
    }

    static void runThirteen(Settings settings, Report report) {
        run(WEB_SALES, settings, report);
    }

    private static void run(Facts facts, Settings settings, Report report) {
        int dimensions = facts.keyValues.size();
        int budget = settings.scaled(facts.sample);
        int seeds = settings.seeds().orElse(1);
        Table table = table(facts, budget * (settings.wholeTables() ? 100L : 10L));
        UniformRandomProvider random = Table.random(dimensions);
        Map<Selection, Exam> exams = new LinkedHashMap<>();
        for (Selection selection : facts.selections) {
            List<Question> questions = Stream.generate(() -> question(table, facts, selection, random))
                    .limit(settings.questions(QUESTIONS))
                    .toList();
            exams.put(selection, Exam.of(table, questions));
        }
        Map<Double, Exam> pairs = new LinkedHashMap<>();
        for (double relevancy : PAIR_RELEVANCIES) {
            pairs.put(
                    relevancy,
                    Exam.of(
                            table,
                            Stream.generate(() -> box(
                                            facts,
                                            new PermutationSampler(random, dimensions, 2).sample(),
                                            relevancy,
                                            random))
                                    .map(filters -> new Question(AGGREGATES, table.column("price"), filters, List.of()))
                                    .limit(settings.questions(2 * QUESTIONS))
                                    .toList()));
        }
        List<Exam> all =
                Stream.concat(exams.values().stream(), pairs.values().stream()).toList();
        String structures = "measures: [price]\nindex: " + table.columns().subList(0, dimensions);
        Scores scores = new Scores();
        String footprint = "";
        for (int seed = 1; seed <= seeds; seed++) {
            footprint = markRiffle(Riffle.of(table, structures, budget, seed), scores, all);
            Peer.markAll(table, budget, seed, scores, all);
        }
        report.say(
                dimensions,
                " dimensions, ",
                table.rows(),
                " rows, ",
                settings.questions(QUESTIONS),
                " queries a line, seeds: ",
                seeds,
                ". Riffle stores ",
                footprint,
                ". Mean error in % of COUNT / SUM / AVG.");
        List<String> methods =
                Stream.concat(Stream.of(Riffle.LABEL), Peer.labels().stream()).toList();
        MarkdownTable errors = new MarkdownTable(Stream.concat(Stream.of("Relevancy", "Thesis"), methods.stream())
                .toList());
        Plot plot = new Plot(dimensions + " dimensions", "Relevancy", "Mean error of SUM, %")
                .logarithmicAcross()
                .logarithmicUp();
        exams.forEach((selection, exam) -> {
            String label = Figures.plain(selection.relevancy) + (selection.unindexed ? ", one filter unindexed" : "");
            List<String> row = errors.row(
                    label,
                    selection.thesis.isEmpty()
                            ? "-"
                            : selection.thesis.stream().map(Figures::plain).collect(Collectors.joining(" / ")));
            for (String method : methods) {
                Score score = scores.of(method, exam);
                row.add(AGGREGATES.stream()
                        .map(aggregate -> Figures.percent(score.error(aggregate)))
                        .collect(Collectors.joining(" / ")));
                if (!selection.unindexed) {
                    plot.add(method, selection.relevancy, score.error(Aggregate.SUM));
                }
            }
        });
        for (Selection selection : facts.selections) {
            if (!selection.thesis.isEmpty()) {
                plot.add("Thesis", selection.relevancy, selection.thesis.get(AGGREGATES.indexOf(Aggregate.SUM)) / 100);
            }
        }
        report.say(errors);
        MarkdownTable gains =
                new MarkdownTable("Relevancy of ranges on any two", "Riffle's gain over the uniform sample");
        pairs.forEach((relevancy, exam) -> gains.row(
                Figures.plain(relevancy),
                AGGREGATES.stream()
                        .map(aggregate -> Figures.digits(
                                scores.of(Peer.UNIFORM.label(), exam).error(aggregate)
                                        / scores.of(Riffle.LABEL, exam).error(aggregate),
                                2))
                        .collect(Collectors.joining(" / "))));
        report.say(gains);
        report.plot("relevancy-" + dimensions, List.of(plot));
    }

    // In a method of its own, so that the synopsis can be collected before the peers are drawn.
    private static String markRiffle(Riffle riffle, Scores scores, List<Exam> exams) {
        scores.mark(Riffle.LABEL, riffle, exams);
        return riffle.footprint();
    }

    private static Table table(Facts facts, long rows) {
        int[] values = facts.keyValues.stream().mapToInt(Integer::intValue).toArray();
        List<String> columns = Stream.concat(
                        IntStream.range(0, values.length).mapToObj(key -> "key" + key), Stream.of("channel", "price"))
                .toList();
        return new Table(columns, rows, random -> position -> {
            long[] row = new long[values.length + 2];
            row[0] = position * values[0] / rows;
            for (int key = 1; key < values.length; key++) {
                row[key] = random.nextInt(values[key]);
            }
            row[values.length] = random.nextInt(2);
            row[values.length + 1] = random.nextLong(1, facts.greatestQuantity + 1L)
                    * Math.round(random.nextDouble(100, 10_000) * random.nextDouble(1, 3) * random.nextDouble());
            return row;
        });
    }

    /** At a random place, and equally narrow in each of these dimensions. */
    private static List<Filter> box(Facts facts, int[] keys, double relevancy, UniformRandomProvider random) {
        List<Filter> filters = new ArrayList<>();
        for (int key : keys) {
            int values = facts.keyValues.get(key);
            long width = Math.round(Math.pow(relevancy, 1.0 / keys.length) * values);
            long low = random.nextLong(values - width + 1);
            filters.add(Filter.between(key, low, low + width - 1));
        }
        return filters;
    }

    private static Question question(Table table, Facts facts, Selection selection, UniformRandomProvider random) {
        List<Filter> filters = box(
                facts,
                IntStream.range(0, facts.keyValues.size()).toArray(),
                selection.relevancy * (selection.unindexed ? 2 : 1),
                random);
        if (selection.unindexed) {
            filters.add(Filter.in(table.column("channel"), random.nextInt(2)));
        }
        return new Question(AGGREGATES, table.column("price"), filters, List.of());
    }
}
