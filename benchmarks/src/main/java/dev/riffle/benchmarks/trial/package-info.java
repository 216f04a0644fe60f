/**
 * Asks the same questions of Riffle, of sampling peers and of all rows, and scores the answers. The truth and the peers
 * use none of Riffle's code.
 */
package dev.riffle.benchmarks.trial;
