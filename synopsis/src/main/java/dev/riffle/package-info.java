/** The exceptions that every part of Riffle throws. Both are public API. */
package dev.riffle;
