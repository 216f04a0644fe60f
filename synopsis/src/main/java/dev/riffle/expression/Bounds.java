package dev.riffle.expression;

/** What is known of each input over a set of rows. */
@FunctionalInterface
public interface Bounds {
    Range range(int input);
}
