package dev.riffle.benchmarks.accuracy;

import dev.riffle.answer.Composition;
import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.benchmarks.trial.Aggregate;
import dev.riffle.benchmarks.trial.Exam;
import dev.riffle.benchmarks.trial.Filter;
import dev.riffle.benchmarks.trial.Method;
import dev.riffle.benchmarks.trial.Peer;
import dev.riffle.benchmarks.trial.Question;
import dev.riffle.benchmarks.trial.Riffle;
import dev.riffle.benchmarks.trial.Sample;
import dev.riffle.benchmarks.trial.Scores;
import dev.riffle.benchmarks.trial.Table;
import dev.riffle.definition.Allocation;
import dev.riffle.testing.fixture.Zipf;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * Rösch and Lehner 2009, section 6.2, at the defaults of its Table 3. It gives its results as plots, and does not say
 * whether the prices' sizes or their frequencies follow Zipf's law, so both are run.
 */
final class AllocationExperiment {
    private static final double SKEW = 0.86;
    private static final int GROUPS = 1000;
    private static final List<String> COLUMNS = List.of("flag", "status", "shipped", "clerk", "price", "customer");
    private static final List<Integer> KEYS = List.of(0, 1, 2);
    private static final int CLERK = 3;
    private static final int PRICE = 4;
    private static final int CUSTOMER = 5;
    private static final int CUSTOMERS = 100;
    private static final String RULE = "The flat rule alone";
    private static final String STRUCTURES = "measures: [price]\nstrata: [flag, status, shipped]\nallocation: ";

    /** E_AVG and E_MAX, each averaged over the seeds. */
    private static final class Errors {
        private final DoubleSummaryStatistics average = new DoubleSummaryStatistics();
        private final DoubleSummaryStatistics greatest = new DoubleSummaryStatistics();

        Errors add(double averageError, double greatestError) {
            average.accept(averageError);
            greatest.accept(greatestError);
            return this;
        }

        Errors add(DoubleSummaryStatistics strata) {
            return add(strata.getAverage(), strata.getMax());
        }

        @Override
        public String toString() {
            return average.getCount() == 0
                    ? "-"
                    : Figures.digits(100 * average.getAverage(), 3) + " / "
                            + Figures.digits(100 * greatest.getAverage(), 3);
        }
    }

    private final Table table;
    private final int budget;
    private final Exam whole;
    private final Exam filtered;
    private final Exam undeclared;
    private final Strata strata;
    private final Scores scores = new Scores();
    private final Map<String, Errors> errors = new HashMap<>();

    private AllocationExperiment(Table table, int budget) {
        this.table = table;
        this.budget = budget;
        Question byStratum = new Question(List.of(Aggregate.AVG), PRICE, List.of(), KEYS);
        whole = Exam.of(table, List.of(byStratum));
        filtered = Exam.of(
                table,
                IntStream.range(0, 2)
                        .mapToObj(clerk ->
                                new Question(byStratum.aggregates(), PRICE, List.of(Filter.in(CLERK, clerk)), KEYS))
                        .toList());
        undeclared = Exam.of(
                table,
                IntStream.range(0, CUSTOMERS)
                        .mapToObj(customer -> new Question(
                                List.of(Aggregate.COUNT), PRICE, List.of(Filter.in(CUSTOMER, customer)), List.of()))
                        .toList());
        strata = new Strata(table, byStratum);
    }

    static void run(Settings settings, Report report) {
        int rows = settings.scaled(1_000_000);
        int seeds = settings.seeds().orElse(2);
        report.say(
                rows,
                " rows, ",
                GROUPS,
                " groups, seeds: ",
                seeds,
                ". All in %. Then come the mean",
                " error of AVG by group, over all rows and over the half that a filter on another column leaves, and that of a count",
                " which no structure serves.",
                " The paper ranks flat, hierarchical, congressional by E_AVG, and hierarchical, flat, congressional by",
                " E_MAX.");
        for (boolean sizes : List.of(true, false)) {
            report.say(
                    sizes
                            ? "The k-th largest price is 1 / k^0.86 of the largest."
                            : "Of 1,000 prices, the k-th cheapest is 1 / k^0.86 as common as the cheapest.");
            new AllocationExperiment(table(rows, sizes), settings.scaled(50_000)).run(seeds, report);
        }
    }

    private void run(int seeds, Report report) {
        MarkdownTable results = new MarkdownTable(
                "Method", "E_AVG / E_MAX", "The paper's rule alone", "AVG", "AVG, filtered", "COUNT of a customer");
        String footprint = "";
        for (Allocation allocation : Allocation.values()) {
            String name = allocation.name().toLowerCase(Locale.ROOT);
            footprint = markRiffle(name, name, seeds);
            Errors alone = new Errors();
            if (allocation != Allocation.HYBRID) {
                alone.add(strata.errors(allocation, budget));
            }
            addRow(results, "Riffle, " + name, name, alone);
        }
        String emphasis = "emphasis: {strata: 100}";
        markRiffle(emphasis, "flat\n" + emphasis, seeds);
        addRow(results, "Riffle, flat, `" + emphasis + "`", emphasis, new Errors());
        for (int seed = 1; seed <= seeds; seed++) {
            scores.mark(
                    RULE, strata.sample(table, Allocation.FLAT, budget, seed), List.of(whole, filtered, undeclared));
        }
        addRow(results, RULE, RULE, new Errors().add(strata.errors(Allocation.FLAT, budget)));
        for (Peer peer : Peer.values()) {
            for (int seed = 1; seed <= seeds; seed++) {
                Method method = peer.sample(table, budget, seed);
                scores.mark(peer.label(), method, List.of(whole, filtered, undeclared));
                // The formula needs equal weights within a group, which VarOpt does not have.
                if (method instanceof Sample sample) {
                    errors(peer.label()).add(strata.errors(sample));
                }
            }
            addRow(results, peer.label(), peer.label(), new Errors());
        }
        report.say(results);
        report.say("Riffle, hybrid, stores ", footprint, ".");
    }

    /** Gives the footprint. */
    private String markRiffle(String name, String allocation, int seeds) {
        String footprint = "";
        for (int seed = 1; seed <= seeds; seed++) {
            Riffle riffle = Riffle.of(table, STRUCTURES + allocation, budget, seed);
            scores.mark(name, riffle, List.of(whole, filtered, undeclared));
            Composition composition = riffle.composition();
            errors(name)
                    .add(
                            composition.averageStratumError().orElse(Double.NaN),
                            composition.maxStratumError().orElse(Double.NaN));
            footprint = riffle.footprint();
        }
        return footprint;
    }

    private Errors errors(String name) {
        return errors.computeIfAbsent(name, absent -> new Errors());
    }

    private void addRow(MarkdownTable results, String label, String name, Errors alone) {
        results.row(
                label,
                errors(name).toString(),
                alone.toString(),
                scores.of(name, whole).exact(Aggregate.AVG) == 1
                        ? "exact"
                        : Figures.digits(100 * scores.of(name, whole).error(Aggregate.AVG), 3),
                Figures.digits(100 * scores.of(name, filtered).error(Aggregate.AVG), 3),
                Figures.percent(scores.of(name, undeclared).error(Aggregate.COUNT)));
    }

    private static Table table(int rows, boolean sizes) {
        return new Table(COLUMNS, rows, random -> {
                    int[] groups = new PermutationSampler(random, GROUPS, GROUPS).sample();
                    IntSupplier rank = Zipf.of(random, GROUPS, SKEW);
                    IntSupplier common = Zipf.of(random, 1000, SKEW);
                    int[] priceRanks = new PermutationSampler(random, rows, rows).sample();
                    return position -> {
                        int group = groups[rank.getAsInt()];
                        long price = sizes
                                ? Math.round(100 * Math.pow(rows / (priceRanks[(int) position] + 1.0), SKEW))
                                : 100L * (1 + common.getAsInt());
                        return new long[] {
                            group / 100,
                            group / 10 % 10,
                            group % 10,
                            random.nextInt(2),
                            price,
                            random.nextInt(CUSTOMERS)
                        };
                    };
                })
                .held();
    }
}
