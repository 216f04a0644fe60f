/**
 * The JDBC store: its schema, and how snapshots are staged, published and read. It treats blocks as opaque and uses no
 * Flink class.
 */
package dev.riffle.store;
