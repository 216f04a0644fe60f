/**
 * The ingest job: how sources, condense, maintain and the store's sink are put together. {@code IngestMain} is its entry
 * under {@code flink run}.
 */
package dev.riffle.jobs;
