/**
 * The k-MDI tree of Rudra, Gopalan and Achuthan, with one level for each index column. Its ranges come from the stream
 * and not from a sorted table, and its sections are thresholds on one draw and not separate samples.
 */
package dev.riffle.structure.kmdi;
