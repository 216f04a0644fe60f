/**
 * The synopsis of one partition: its families, its held rows, and the planner that fits them to the budget. Tasks feed
 * it deltas through a {@link dev.riffle.synopsis.Condenser}, and it is kept as blocks by a {@link
 * dev.riffle.synopsis.MaintainedPartition}.
 */
package dev.riffle.synopsis;
