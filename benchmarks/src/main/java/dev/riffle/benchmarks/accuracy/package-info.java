/**
 * The main experiment of each paper behind Riffle, and two of its own, on generated data. The papers' figures are those
 * that their prose states; nothing is read off a plot.
 */
package dev.riffle.benchmarks.accuracy;
