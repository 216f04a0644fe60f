/**
 * Cells: exact statistics of a set of rows, with a threshold that only falls. A family divides all rows into cells by
 * group values and ranges, and can merge its cells but never split them.
 */
package dev.riffle.cell;
