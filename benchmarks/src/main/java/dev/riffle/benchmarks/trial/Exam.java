package dev.riffle.benchmarks.trial;

import java.util.ArrayList;
import java.util.List;

/** Questions with their true answers. */
public final class Exam {
    // Each question goes through a batch of rows in turn, which is several times faster than each row through all.
    private static final int BATCH = 1024;

    private final Table table;
    private final List<Question> questions;
    private final List<Result> truths;

    private Exam(Table table, List<Question> questions, List<Result> truths) {
        this.table = table;
        this.questions = questions;
        this.truths = truths;
    }

    /** Works out the truth from every row. */
    public static Exam of(Table table, List<Question> questions) {
        List<Tally> tallies = questions.stream().map(Tally::new).toList();
        List<long[]> batch = new ArrayList<>();
        Runnable drain = () -> {
            tallies.forEach(tally -> batch.forEach(row -> tally.add(row, 1)));
            batch.clear();
        };
        table.scan(row -> {
            batch.add(row);
            if (batch.size() == BATCH) {
                drain.run();
            }
        });
        drain.run();
        return new Exam(table, questions, tallies.stream().map(Tally::result).toList());
    }

    public List<Question> questions() {
        return questions;
    }

    /** The mean over the questions of the share of their groups that have at most so many rows. */
    public double groupsUpTo(int rows) {
        return truths.stream()
                .map(truth -> truth.of(Aggregate.COUNT).values())
                .filter(groups -> !groups.isEmpty())
                .mapToDouble(groups -> (double) groups.stream()
                                .filter(count -> count.value() <= rows)
                                .count()
                        / groups.size())
                .average()
                .orElse(Double.NaN);
    }

    /** Adds the method's answers to the score. */
    public void mark(Method method, Score score) {
        for (int i = 0; i < questions.size(); i++) {
            Question question = questions.get(i);
            Result result = method.answer(question);
            for (Aggregate aggregate : question.aggregates()) {
                score.add(aggregate, truths.get(i).of(aggregate), result.of(aggregate), question.sql(table));
            }
        }
    }
}
