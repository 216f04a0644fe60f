/**
 * Outlier indexing, after Chaudhuri, Das, Datar, Motwani and Narasayya. The heaps hold the extremes of each measure,
 * and the tail bands sample the large values below them in proportion to their size.
 */
package dev.riffle.structure.outlier;
