/**
 * Answers a statement from a snapshot. It fetches and caches the blocks that the plan needs, reads until the target is
 * met, and turns the estimators' figures into rows.
 */
package dev.riffle.query;
