package dev.riffle.estimate;

import dev.riffle.row.Row;

/**
 * A row that was read for a question.
 *
 * @param weight 1 over the probability that it is both held and read
 * @param matches whether it satisfies WHERE
 */
public record SampleRow(Row row, double weight, Slice slice, boolean matches) {}
