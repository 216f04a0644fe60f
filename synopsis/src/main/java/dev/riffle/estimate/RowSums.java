package dev.riffle.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Adds up what the terms of an error say of each sample row, a few rows at a time so that they stay in the cache. Not thread-safe. */
final class RowSums {
    private static final int CHUNK = 512;

    private final double[] weights;
    private final int[] chosen = new int[CHUNK];
    private final double[] chosenWeights = new double[CHUNK];
    private final double[] sums = new double[CHUNK];
    private final double[] sizes = new double[CHUNK];
    private final double[] parts = new double[CHUNK];

    // By row, and all 0 between calls.
    private double[] listed = {};

    RowSums(double[] weights) {
        this.weights = weights;
    }

    /** Of each row's residual. */
    Steps residuals(Linear.Term[] terms) {
        Steps steps = new Steps();
        boolean hasEvens = false;
        boolean listAlike = true;
        Residuals first = terms[0].residuals();
        for (Linear.Term term : terms) {
            Residuals own = term.residuals();
            hasEvens |= !own.evens.isEmpty();
            listAlike &= Arrays.equals(first.rows, 0, first.size, own.rows, 0, own.size);
        }
        if (listAlike) {
            // No term then has an even row that another lists.
            addAlike(terms, steps);
        } else {
            scatter(terms);
        }
        if (hasEvens) {
            addEvens(terms, !listAlike, steps);
        }
        if (!listAlike) {
            addScattered(terms, steps);
        }
        return steps;
    }

    private void addAlike(Linear.Term[] terms, Steps steps) {
        Residuals first = terms[0].residuals();
        for (int from = 0; from < first.size; from += CHUNK) {
            int count = Math.min(CHUNK, first.size - from);
            for (int i = 0; i < count; i++) {
                sums[i] = 0;
                parts[i] = weights[first.rows[from + i]];
            }
            for (Linear.Term term : terms) {
                double[] errors = term.residuals().errors;
                for (int i = 0; i < count; i++) {
                    sums[i] += term.factor() * errors[from + i];
                }
            }
            steps.add(sums, parts, 0, count);
        }
    }

    private void scatter(Linear.Term[] terms) {
        listed = listed.length == 0 ? new double[weights.length] : listed;
        for (Linear.Term term : terms) {
            Residuals own = term.residuals();
            for (int i = 0; i < own.size; i++) {
                listed[own.rows[i]] += term.factor() * own.errors[i];
            }
        }
    }

    private void addScattered(Linear.Term[] terms, Steps steps) {
        int count = 0;
        for (Linear.Term term : terms) {
            Residuals own = term.residuals();
            for (int i = 0; i < own.size; i++) {
                int row = own.rows[i];
                sums[count] = listed[row];
                parts[count++] = weights[row];
                listed[row] = 0;
                if (count == CHUNK) {
                    steps.add(sums, parts, 0, count);
                    count = 0;
                }
            }
        }
        steps.add(sums, parts, 0, count);
    }

    /** Evens are whole cells, so those of two terms have the same rows or none in common. */
    private void addEvens(Linear.Term[] terms, boolean takesScattered, Steps steps) {
        record Of(Linear.Term term, Residuals.Even even) {}
        Map<Integer, List<Of>> byCell = new LinkedHashMap<>();
        for (Linear.Term term : terms) {
            for (Residuals.Even even : term.residuals().evens) {
                if (even.to() > even.from()) {
                    byCell.computeIfAbsent(even.from(), absent -> new ArrayList<>(terms.length))
                            .add(new Of(term, even));
                }
            }
        }
        for (List<Of> cell : byCell.values()) {
            Residuals.Even rows = cell.get(0).even;
            for (int from = rows.from(); from < rows.to(); from += CHUNK) {
                int count = Math.min(CHUNK, rows.to() - from);
                if (takesScattered) {
                    System.arraycopy(listed, from, sums, 0, count);
                    Arrays.fill(listed, from, from + count, 0);
                } else {
                    Arrays.fill(sums, 0, count, 0);
                }
                for (Of each : cell) {
                    each.term.residuals().addTo(sums, each.even, from, from + count, each.term.factor());
                }
                steps.add(sums, weights, from, count);
            }
        }
    }

    /** Of what each of these rows adds by matching, but for the certain ones. */
    Steps values(Linear.Term[] terms, int[] rows) {
        Steps steps = new Steps();
        for (int from = 0; from < rows.length; from += CHUNK) {
            int count = 0;
            for (int next = from; next < Math.min(rows.length, from + CHUNK); next++) {
                chosen[count] = rows[next];
                chosenWeights[count] = weights[rows[next]];
                count += chosenWeights[count] != 1 ? 1 : 0;
            }
            Arrays.fill(sums, 0, count, 0);
            Arrays.fill(sizes, 0, count, 0);
            for (Linear.Term term : terms) {
                term.residuals().values(chosen, count, parts);
                addParts(parts, term.factor(), sums, sizes, count);
            }
            if (terms.length > 1) {
                dropRounding(sums, sizes, count);
            }
            steps.add(sums, chosenWeights, 0, count);
            steps.span(sums, count);
        }
        return steps;
    }

    static void addParts(double[] parts, double factor, double[] sums, double[] sizes, int count) {
        for (int i = 0; i < count; i++) {
            sums[i] += factor * parts[i];
            sizes[i] += Math.abs(factor * parts[i]);
        }
    }

    /** What is left when terms cancel is rounding, and would pass for variation. */
    static void dropRounding(double[] sums, double[] sizes, int count) {
        for (int i = 0; i < count; i++) {
            if (!(Math.abs(sums[i]) > 1e-12 * sizes[i])) {
                sums[i] = 0;
            }
        }
    }
}
