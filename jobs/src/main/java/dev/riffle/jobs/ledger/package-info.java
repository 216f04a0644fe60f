/** Turns events that may repeat, come late or lack the old row into true inserts and deletes. */
package dev.riffle.jobs.ledger;
