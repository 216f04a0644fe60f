package dev.riffle.advise;

import dev.riffle.definition.Shape;
import java.util.List;

/**
 * A shape for some queries. An error is the mean over an answer's numbers of half their interval over their value, each at
 * most 1. It is 1 for a query that is refused or has no row.
 *
 * @param now the error of each query from the snapshot
 * @param expected the same under this shape, once it has read the same rows
 */
public record Advice(Shape shape, List<Double> now, List<Double> expected) {}
