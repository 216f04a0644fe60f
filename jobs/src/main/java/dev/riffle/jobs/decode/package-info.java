/**
 * Turns the bytes of one JSON or CSV record into a row with its draw. A record that cannot be read for certain becomes
 * a rejection that names the cause; nothing is guessed and nothing is thrown.
 */
package dev.riffle.jobs.decode;
