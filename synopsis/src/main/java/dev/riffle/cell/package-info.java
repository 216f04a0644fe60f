/**
 * Cells: exact statistics of a set of rows, with a threshold that only falls. A family divides all rows into cells by
 * group values and ranges, and can merge its cells but never split them. Cells are numbers into flat arrays, so
 * the collector has nothing to trace however many there are.
 */
package dev.riffle.cell;
