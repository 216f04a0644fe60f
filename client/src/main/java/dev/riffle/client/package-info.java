/** The library that answers SQL from a store. Everything public here is public API, and needs no Flink or Kafka. */
package dev.riffle.client;
