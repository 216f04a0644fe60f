package dev.riffle.benchmarks.trial;

import java.util.Arrays;
import java.util.List;

/** The samplers that every experiment sets beside Riffle. */
public enum Peer {
    UNIFORM("Uniform"),
    RESERVOIR("Reservoir"),
    VAR_OPT("VarOpt");

    private final String label;

    Peer(String label) {
        this.label = label;
    }

    public static List<String> labels() {
        return Arrays.stream(values()).map(Peer::label).toList();
    }

    public static void markAll(Table table, int rows, long seed, Scores scores, Iterable<Exam> exams) {
        for (Peer peer : values()) {
            scores.mark(peer.label, peer.sample(table, rows, seed), exams);
        }
    }

    public String label() {
        return label;
    }

    public Method sample(Table table, int rows, long seed) {
        return switch (this) {
            case UNIFORM -> Sample.uniform(table, rows, seed);
            case RESERVOIR -> Sample.reservoir(table, rows);
            case VAR_OPT -> new VarOpt(table, rows, row -> 1);
        };
    }
}
