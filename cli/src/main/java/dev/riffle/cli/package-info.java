/** The {@code riffle} command, with one class for each subcommand. Those that only read a store load no Flink class. */
package dev.riffle.cli;
