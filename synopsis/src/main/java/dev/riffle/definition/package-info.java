/** The definition file: what a synopsis holds and where its rows come from. It is read and checked here alone. */
package dev.riffle.definition;
