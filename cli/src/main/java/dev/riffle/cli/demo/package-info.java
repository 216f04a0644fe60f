/** The whole pipeline on one machine, fed with generated sales. Its exact answers are computed without Riffle. */
package dev.riffle.cli.demo;
