/** Typed SQL expressions. Each gives its value for one row, and the range of its values over a cell's bounds. */
package dev.riffle.expression;
