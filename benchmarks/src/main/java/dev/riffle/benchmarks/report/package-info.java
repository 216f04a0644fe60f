/** Prints results as Markdown and draws them as plots. */
package dev.riffle.benchmarks.report;
