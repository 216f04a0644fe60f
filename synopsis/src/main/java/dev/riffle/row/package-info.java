/** Rows, their column types and their draws. Every other package reads rows through these classes. */
package dev.riffle.row;
