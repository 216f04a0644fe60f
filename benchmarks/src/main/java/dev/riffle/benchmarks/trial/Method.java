package dev.riffle.benchmarks.trial;

/** A way to answer questions about one table from some of its rows. */
@FunctionalInterface
public interface Method {
    Result answer(Question question);
}
