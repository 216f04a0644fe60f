/** The interactive shell of {@code riffle query}. Only this package uses JLine, so a single statement does not load it. */
package dev.riffle.cli.shell;
