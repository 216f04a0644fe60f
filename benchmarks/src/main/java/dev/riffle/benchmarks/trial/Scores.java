package dev.riffle.benchmarks.trial;

import java.util.HashMap;
import java.util.Map;

/** The score of each method in each exam, gathered over seeds. */
public final class Scores {
    private final Map<Exam, Map<String, Score>> scores = new HashMap<>();

    public void mark(String name, Method method, Iterable<Exam> exams) {
        exams.forEach(exam -> exam.mark(method, of(name, exam)));
    }

    public Score of(String name, Exam exam) {
        return scores.computeIfAbsent(exam, absent -> new HashMap<>()).computeIfAbsent(name, absent -> new Score());
    }
}
