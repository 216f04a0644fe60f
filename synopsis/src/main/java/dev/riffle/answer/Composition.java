package dev.riffle.answer;

import java.util.List;
import java.util.OptionalDouble;

/**
 * How a snapshot spends its budget, and how well its strata are sampled.
 *
 * @param partitions the partitions that have rows
 * @param averageStratumError E_AVG: the mean over strata of the relative standard error of a stratum's sample, summed
 *     over the measures; empty without strata or measures
 * @param maxStratumError E_MAX: the largest of those errors
 * @param notes what the synopsis has had to give up
 */
public record Composition(
        int partitions,
        List<Part> parts,
        OptionalDouble averageStratumError,
        OptionalDouble maxStratumError,
        List<String> notes) {
    /** One structure. A row is counted once: for the overall sample if that holds it, else for its densest structure. */
    public record Part(String structure, long rows, long cells) {}
}
