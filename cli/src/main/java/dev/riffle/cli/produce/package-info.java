/** Sends records to a Kafka topic. Every record is acknowledged by the broker or reported. */
package dev.riffle.cli.produce;
