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
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/** Babcock, Chaudhuri and Das 2003, section 5.3.1: COUNT by random columns of TPC-H with Zipf 2, at a sixth of the size. */
final class SmallGroupExperiment {
    private static final double SKEW = 2;
    private static final int QUESTIONS = 40;
    private static final int MOST_KEYS = 4;
    private static final String PAPER = "The paper's method";
    private static final String ALL_ROWS = "Riffle, reading all";
    private static final List<String> COLUMNS = JoinedTable.COLUMNS;
    private static final String STRUCTURES = "small_groups: " + COLUMNS;

    private final List<int[]> values;
    private final Table table;
    private final int base;
    private final int seeds;
    private final List<Exam> exams;

    private SmallGroupExperiment(Settings settings) {
        table = JoinedTable.of(settings.scaled(1_000_000), SKEW);
        List<BitSet> seen = Stream.generate(BitSet::new).limit(COLUMNS.size()).toList();
        table.scan(row -> IntStream.range(0, row.length)
                .forEach(column -> seen.get(column).set((int) row[column])));
        values = seen.stream().map(column -> column.stream().toArray()).toList();
        base = settings.scaled(10_000);
        seeds = settings.seeds().orElse(1);
        UniformRandomProvider random = Table.random(1);
        exams = IntStream.rangeClosed(1, MOST_KEYS)
                .mapToObj(keys -> Exam.of(
                        table,
                        IntStream.range(0, settings.questions(QUESTIONS))
                                .mapToObj(question -> question(keys, 1 + question % 2, random))
                                .toList()))
                .toList();
    }

    static void run(Settings settings, Report report) {
        SmallGroupExperiment experiment = new SmallGroupExperiment(settings);
        report.say(
                experiment.table.rows(),
                " rows, ",
                COLUMNS.size(),
                " columns, ",
                settings.questions(QUESTIONS),
                " queries a line, seeds: ",
                experiment.seeds,
                ". RelErr / PctGroups in %. With 4 grouping columns the",
                " paper misses under 15% of groups, and its uniform sample over 75%.");
        report.plot("small-groups", List.of(experiment.equalRowsRead(report), experiment.equalRowsStored(report)));
    }

    /** The paper's terms: a table for every column is stored, and a query reads those of its grouping columns. */
    private Plot equalRowsRead(Report report) {
        Scores scores = new Scores();
        String footprint = "";
        for (int seed = 1; seed <= seeds; seed++) {
            Riffle riffle = Riffle.of(table, STRUCTURES, withTables(COLUMNS.size()), seed);
            footprint = riffle.footprint();
            scores.mark(
                    PAPER,
                    new SmallGroupSampling(
                            table,
                            values.stream().map(own -> own[own.length - 1] + 1).toList(),
                            base,
                            seed),
                    exams);
            scores.mark(ALL_ROWS, riffle, exams);
            for (int keys = 1; keys <= MOST_KEYS; keys++) {
                List<Exam> exam = List.of(exams.get(keys - 1));
                scores.mark(Riffle.LABEL, riffle.with("ROWS " + withTables(keys)), exam);
                Peer.markAll(table, withTables(keys), seed, scores, exam);
            }
        }
        report.say("Equal rows read: (1 + 0.5 × grouping columns)% of the table. Riffle stores ", footprint, ".");
        return show("Equal rows read, as in the paper", scores, List.of(PAPER, ALL_ROWS), report);
    }

    private Plot equalRowsStored(Report report) {
        Scores scores = new Scores();
        String footprint = "";
        for (int seed = 1; seed <= seeds; seed++) {
            Riffle riffle = Riffle.of(table, STRUCTURES, base, seed);
            footprint = riffle.footprint();
            scores.mark(Riffle.LABEL, riffle, exams);
            Peer.markAll(table, base, seed, scores, exams);
        }
        report.say("Equal rows stored: 1% of the table. Riffle stores ", footprint, ".");
        return show("Equal rows stored, 1%", scores, List.of(), report);
    }

    private int withTables(int tables) {
        return base + tables * base / 2;
    }

    private Plot show(String title, Scores scores, List<String> others, Report report) {
        List<String> methods = Stream.of(List.of(Riffle.LABEL), Peer.labels(), others)
                .flatMap(List::stream)
                .toList();
        MarkdownTable results = new MarkdownTable(
                Stream.of(List.of("Grouping columns"), methods, List.of("Riffle's values exact", "Groups of one row"))
                        .flatMap(List::stream)
                        .toList());
        Plot plot = new Plot(title, "Grouping columns", "Groups missed, %");
        for (int keys = 1; keys <= MOST_KEYS; keys++) {
            List<String> row = results.row(String.valueOf(keys));
            for (String method : methods) {
                Score score = scores.of(method, exams.get(keys - 1));
                row.add(Figures.percent(score.error(Aggregate.COUNT)) + " / "
                        + Figures.percent(score.missed(Aggregate.COUNT)));
                plot.add(method, keys, score.missed(Aggregate.COUNT));
            }
            row.add(Figures.percent(scores.of(Riffle.LABEL, exams.get(keys - 1)).exact(Aggregate.COUNT)));
            row.add(Figures.percent(exams.get(keys - 1).groupsUpTo(1)));
        }
        report.say(results);
        return plot;
    }

    /** Each filter takes 5 to 30% of the values of a column that is not grouped by, so cells alone cannot answer. */
    private Question question(int keys, int filters, UniformRandomProvider random) {
        int[] columns = new PermutationSampler(random, COLUMNS.size(), keys + filters).sample();
        List<Filter> where = Arrays.stream(columns, keys, columns.length)
                .mapToObj(column -> {
                    int[] own = values.get(column);
                    int taken = (int) Math.max(1, Math.round(own.length * random.nextDouble(0.05, 0.3)));
                    return Filter.in(
                            column,
                            Arrays.stream(new PermutationSampler(random, own.length, taken).sample())
                                    .map(place -> own[place])
                                    .toArray());
                })
                .toList();
        return new Question(
                List.of(Aggregate.COUNT),
                0,
                where,
                Arrays.stream(columns, 0, keys).boxed().toList());
    }
}
