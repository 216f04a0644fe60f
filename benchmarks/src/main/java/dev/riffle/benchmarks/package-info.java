/** The command that measures Riffle beside its peers. Each kind of measurement is a subcommand in its own package. */
package dev.riffle.benchmarks;
