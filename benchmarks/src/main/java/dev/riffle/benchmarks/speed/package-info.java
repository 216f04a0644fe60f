/** Times Riffle and its peers in turn, on generated orders. Every contender's result is checked. */
package dev.riffle.benchmarks.speed;
