/**
 * A real PostgreSQL and a real Kafka for tests, each started once in a JVM and ended with it. They run in containers
 * where there is Docker, and else embedded; {@code RIFFLE_TEST_SERVERS=embedded} keeps Docker out of it. A test
 * that stops a server, or needs MariaDB, starts its own.
 */
package dev.riffle.testing;
