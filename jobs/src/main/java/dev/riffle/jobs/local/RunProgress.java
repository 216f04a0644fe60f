package dev.riffle.jobs.local;

import java.util.OptionalLong;

/**
 * How far a {@link LocalRun} has come. The counts start at 0 with the run, and again after a failover.
 *
 * @param rows the rows read, whether or not a snapshot holds them yet
 * @param lag the records that wait to be read; empty until Kafka has told
 * @param snapshot the latest snapshot's number; 0 before the first
 */
public record RunProgress(long rows, long rejected, OptionalLong lag, long snapshot) {}
