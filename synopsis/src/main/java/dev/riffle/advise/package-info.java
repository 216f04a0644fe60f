/** Finds a better shape for some queries, by trying shapes on a stream that is made from the sample. */
package dev.riffle.advise;
