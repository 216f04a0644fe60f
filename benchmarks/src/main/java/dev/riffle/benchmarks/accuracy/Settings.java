package dev.riffle.benchmarks.accuracy;

import java.util.OptionalInt;

/**
 * How large a run is.
 *
 * @param scale the factor of every table's rows and every budget
 * @param seeds the samples drawn for each figure, if not the experiment's own number
 * @param wholeTables whether the relevancy experiment streams as many rows as the thesis
 */
record Settings(double scale, OptionalInt seeds, boolean wholeTables) {
    private static final int LEAST_BUDGET = 100;

    /** A run at under a hundredth of the scale only shows that the experiments work, and asks a tenth as much. */
    int questions(int usual) {
        return scale < 0.01 ? Math.max(1, usual / 10) : usual;
    }

    int scaled(int rows) {
        return Math.max(LEAST_BUDGET, (int) Math.round(rows * scale));
    }
}
