package dev.riffle.benchmarks.trial;

/** COUNT counts rows; SUM and AVG read a question's measure. */
public enum Aggregate {
    COUNT,
    SUM,
    AVG
}
