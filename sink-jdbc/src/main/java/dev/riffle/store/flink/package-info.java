/**
 * The Flink sink: stage writes changed blocks invisibly, and publish makes them one snapshot when their checkpoint has
 * completed. Only this package of the store uses Flink.
 */
package dev.riffle.store.flink;
