/** What inputs cost near each limit, and how they are refused beyond it. */
package dev.riffle.benchmarks.limits;
