/**
 * Flink and Kafka inside this process, for {@code riffle run}, {@code riffle broker} and tests. Both listen on loopback
 * only, and neither is in the job jar.
 */
package dev.riffle.jobs.local;
