/**
 * State Processor API jobs that inspect, build, alter and merge the ingest job's savepoints. They never change their
 * input, and write a savepoint in Flink's canonical format.
 */
package dev.riffle.jobs.savepoint;
