/**
 * A read-only JDBC driver over {@link dev.riffle.client.RiffleClient}. Only {@link dev.riffle.client.jdbc.RiffleDriver}
 * is public; the interfaces here each carry one side of JDBC's large ones as default methods.
 */
package dev.riffle.client.jdbc;
