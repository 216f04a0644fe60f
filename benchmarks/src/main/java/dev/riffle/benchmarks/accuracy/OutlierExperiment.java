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
import dev.riffle.benchmarks.trial.Scores;
import dev.riffle.benchmarks.trial.Table;
import dev.riffle.benchmarks.trial.VarOpt;
import dev.riffle.testing.fixture.Zipf;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Chaudhuri, Das, Datar, Motwani and Narasayya 2001, from slides on it: grouped sums over a skewed TPC-R table, from a
 * 5% sample. The slides rank the methods and give no figures. No column is indexed here, so no answer comes from cells.
 */
final class OutlierExperiment {
    private static final List<Double> SKEWS = List.of(1.0, 1.5, 2.0, 2.5, 3.0);
    private static final List<String> COLUMNS = List.of("shipped", "nation", "shipmode", "price");
    private static final int DAYS = 2500;
    private static final int NATIONS = 25;
    private static final int QUESTIONS = 10;
    private static final String WEIGHTED = "Riffle, workload";
    private static final String WITH_OUTLIERS = "Riffle, workload and outliers";
    private static final String TOLD = "VarOpt, workload";

    private static final int PRICE = 3;
    private static final List<String> COUNTING = List.of(Peer.UNIFORM.label(), TOLD, WITH_OUTLIERS);

    private OutlierExperiment() {}

    static void run(Settings settings, Report report) {
        int rows = settings.scaled(1_000_000);
        int budget = settings.scaled(50_000);
        int seeds = settings.seeds().orElse(3);
        UniformRandomProvider random = Table.random(1);
        List<Question> workload = questions(random);
        List<Question> similar = questions(random);
        List<String> methods = Stream.concat(Peer.labels().stream(), Stream.of(TOLD, WEIGHTED, WITH_OUTLIERS))
                .toList();
        MarkdownTable results = new MarkdownTable(
                Stream.concat(Stream.of("Zipf"), methods.stream()).toList());
        List<Plot> plots = Stream.of("The workload's queries", "New queries like them")
                .map(title -> new Plot(title, "Zipf", "Mean error of SUM, %").logarithmicUp())
                .toList();
        MarkdownTable counts = new MarkdownTable(
                Stream.concat(Stream.of("Zipf"), COUNTING.stream()).toList());
        String footprint = "";
        for (double skew : SKEWS) {
            Table table = table(rows, skew);
            List<Exam> exams = List.of(Exam.of(table, workload), Exam.of(table, similar));
            Exam undeclared = Exam.of(table, undeclared());
            String declared = workload.stream()
                    .map(question -> "  - " + question.sql(table) + "\n")
                    .collect(Collectors.joining("", "workload:\n", ""));
            ToDoubleFunction<long[]> interest = interest(table, workload);
            Scores scores = new Scores();
            for (int seed = 1; seed <= seeds; seed++) {
                Peer.markAll(table, budget, seed, scores, exams);
                VarOpt told = new VarOpt(table, budget, interest);
                scores.mark(TOLD, told, exams);
                scores.mark(TOLD, told.sampleOfSum(PRICE), List.of(undeclared));
                scores.mark(Peer.UNIFORM.label(), Peer.UNIFORM.sample(table, budget, seed), List.of(undeclared));
                scores.mark(WEIGHTED, Riffle.of(table, declared, budget, seed), exams);
                Riffle riffle = Riffle.of(table, declared + "measures: [price]", budget, seed);
                scores.mark(WITH_OUTLIERS, riffle, exams);
                scores.mark(WITH_OUTLIERS, riffle, List.of(undeclared));
                footprint = riffle.footprint();
            }
            List<String> line = counts.row(Figures.plain(skew));
            COUNTING.forEach(method ->
                    line.add(Figures.percent(scores.of(method, undeclared).error(Aggregate.COUNT))));
            List<String> row = results.row(Figures.plain(skew));
            for (String method : methods) {
                double[] errors = exams.stream()
                        .mapToDouble(exam -> scores.of(method, exam).error(Aggregate.SUM))
                        .toArray();
                row.add(Figures.percent(errors[0]) + " / " + Figures.percent(errors[1]));
                // The reservoir's line would lie on the uniform sample's.
                if (!method.equals(Peer.RESERVOIR.label())) {
                    IntStream.range(0, errors.length).forEach(i -> plots.get(i).add(method, skew, errors[i]));
                }
            }
        }
        report.say(
                rows,
                " rows, seeds: ",
                seeds,
                ". Mean error in % of SUM by group, for the workload's ",
                QUESTIONS,
                " queries / for as many new ones like them. The slides rank weighted with outliers, weighted, uniform.",
                " With outliers at Zipf 3, Riffle stores ",
                footprint,
                ".");
        report.say(results);
        report.say("The same samples, asked for the COUNT of periods outside the workload.");
        report.say(counts);
        report.plot("outliers", plots);
    }

    /** Half of the weight goes to all rows alike, and half follows the number of queries that a row satisfies. */
    private static ToDoubleFunction<long[]> interest(Table table, List<Question> workload) {
        ToDoubleFunction<long[]> hits = row -> {
            int count = 0;
            for (Question question : workload) {
                count += question.matches(row) ? 1 : 0;
            }
            return count;
        };
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        table.scan(row -> all.accept(hits.applyAsDouble(row)));
        return row -> all.getSum() == 0 ? 1 : 1 + hits.applyAsDouble(row) / all.getAverage();
    }

    /** The price is a quantity times a unit price, whose frequencies are both skewed. */
    private static Table table(int rows, double skew) {
        return new Table(COLUMNS, rows, random -> {
                    IntSupplier quantity = Zipf.of(random, 50, skew);
                    IntSupplier unitPrice = Zipf.of(random, 1000, skew);
                    return position -> new long[] {
                        random.nextInt(DAYS),
                        random.nextInt(NATIONS),
                        random.nextInt(7),
                        100L * (1 + quantity.getAsInt()) * (1 + unitPrice.getAsInt())
                    };
                })
                .held();
    }

    private static List<Question> undeclared() {
        return IntStream.range(0, 80)
                .mapToObj(period -> new Question(
                        List.of(Aggregate.COUNT),
                        PRICE,
                        List.of(Filter.between(0, 25L * period, 25L * period + 24)),
                        List.of()))
                .toList();
    }

    /** Each selects 1% of the rows: 125 days of the last 500, in 5 nations of the first 10. */
    private static List<Question> questions(UniformRandomProvider random) {
        return Stream.generate(() -> {
                    int day = DAYS - random.nextInt(125, 501);
                    int nation = random.nextInt(6);
                    List<Filter> filters =
                            List.of(Filter.between(0, day, day + 124L), Filter.between(1, nation, nation + 4L));
                    return new Question(List.of(Aggregate.SUM), PRICE, filters, List.of(2));
                })
                .limit(QUESTIONS)
                .toList();
    }
}
