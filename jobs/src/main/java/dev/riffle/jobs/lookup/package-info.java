/** Joins rows on arrival to dimension tables. Each task holds the tables on its heap. */
package dev.riffle.jobs.lookup;
