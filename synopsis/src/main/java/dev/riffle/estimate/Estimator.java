package dev.riffle.estimate;

/** Gives one aggregate's figure for each group. */
@FunctionalInterface
interface Estimator {
    Figure of(OutputGroup group);
}
