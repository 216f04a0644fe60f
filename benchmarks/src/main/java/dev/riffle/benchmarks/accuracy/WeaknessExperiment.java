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
import dev.riffle.benchmarks.trial.Scores;
import dev.riffle.benchmarks.trial.Table;
import dev.riffle.testing.fixture.Sales;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Questions that no structure serves, where the rows that the structures take are lost to the overall sample. */
final class WeaknessExperiment {
    private static final int QUESTIONS = 50;

    private record Definition(String label, String structures, int budget) {}

    private record Case(
            String label,
            Aggregate aggregate,
            int measure,
            List<Integer> keys,
            Function<UniformRandomProvider, List<Filter>> filters) {}

    private static final List<Case> CASES = List.of(
            new Case(
                    "COUNT, unindexed filter", Aggregate.COUNT, Sales.AMOUNT, List.of(), WeaknessExperiment::customers),
            new Case(
                    "SUM of an undeclared column, unindexed filter",
                    Aggregate.SUM,
                    Sales.UNITS,
                    List.of(),
                    WeaknessExperiment::customers),
            new Case(
                    "AVG of an undeclared column, by an undeclared column",
                    Aggregate.AVG,
                    Sales.UNITS,
                    List.of(Sales.REGION),
                    random -> List.of(SalesTable.range(Sales.CUSTOMER, 0.5, random))),
            new Case(
                    "COUNT of small amounts in the commonest brand, unindexed filter",
                    Aggregate.COUNT,
                    Sales.AMOUNT,
                    List.of(),
                    random -> List.of(
                            Filter.between(Sales.AMOUNT, 0, 2000),
                            Filter.in(Sales.BRAND, 0),
                            SalesTable.range(Sales.CUSTOMER, 0.05, random))),
            new Case(
                    "SUM of the measure, unindexed filter",
                    Aggregate.SUM,
                    Sales.AMOUNT,
                    List.of(),
                    WeaknessExperiment::customers));

    private WeaknessExperiment() {}

    static void run(Settings settings, Report report) {
        int budget = settings.scaled(5000);
        int seeds = settings.seeds().orElse(40);
        String everything = """
                measures: [amount, cost]
                index: [sold, weight]
                small_groups: [brand, store]
                strata: [store, brand]
                workload: [SELECT COUNT(*) FROM t WHERE sold > 90000]
                """;
        List<Definition> definitions = List.of(
                new Definition("No structure", "", budget),
                new Definition("A measure", "measures: [amount]", budget),
                new Definition("Four structures", SalesTable.STRUCTURES, budget),
                new Definition("All five", everything, budget),
                new Definition("All five, a tenth of the rows", everything, settings.scaled(500)),
                new Definition("All five, `emphasis: {overall: 4}`", everything + "emphasis: {overall: 4}", budget));
        Table table = SalesTable.of(Sales.STEADY, settings.scaled(200_000));
        UniformRandomProvider random = Table.random(1);
        Map<Case, Exam> exams = new LinkedHashMap<>();
        for (Case kind : CASES) {
            List<Question> questions = Stream.generate(() ->
                            new Question(List.of(kind.aggregate), kind.measure, kind.filters.apply(random), kind.keys))
                    .limit(settings.questions(kind.keys.isEmpty() ? QUESTIONS : QUESTIONS / 10))
                    .toList();
            exams.put(kind, Exam.of(table, questions));
        }
        Map<Definition, Scores> scores = new LinkedHashMap<>();
        for (Definition definition : definitions) {
            Scores own = new Scores();
            for (int seed = 1; seed <= seeds; seed++) {
                own.mark(
                        Riffle.LABEL, Riffle.of(table, definition.structures, definition.budget, seed), exams.values());
                own.mark(Peer.UNIFORM.label(), Peer.UNIFORM.sample(table, definition.budget, seed), exams.values());
            }
            scores.put(definition, own);
        }
        MarkdownTable results = new MarkdownTable(
                Stream.concat(Stream.of("Query"), definitions.stream().map(Definition::label))
                        .toList());
        exams.forEach((kind, exam) -> {
            List<String> row = results.row(kind.label);
            scores.values()
                    .forEach(own -> row.add(Figures.digits(
                            own.of(Riffle.LABEL, exam).error(kind.aggregate)
                                    / own.of(Peer.UNIFORM.label(), exam).error(kind.aggregate),
                            2)));
        });
        report.say(
                table.rows(),
                " steady sales, a budget of ",
                budget,
                ", seeds: ",
                seeds,
                ". Riffle's mean error over",
                " that of a uniform sample of equal rows; above 1, the uniform sample is better.");
        report.say(results);
    }

    private static List<Filter> customers(UniformRandomProvider random) {
        return List.of(SalesTable.range(Sales.CUSTOMER, 0.02, random));
    }
}
