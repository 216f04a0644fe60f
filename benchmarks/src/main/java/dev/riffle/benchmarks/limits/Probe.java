package dev.riffle.benchmarks.limits;

import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Inputs that grow towards one limit.
 *
 * @param near a size just within the limit
 * @param input makes the input of a size, and gives the work on it. That work gives the refusal, if there is one.
 */
record Probe(String what, int near, int beyond, IntFunction<Supplier<Optional<String>>> input) {}
