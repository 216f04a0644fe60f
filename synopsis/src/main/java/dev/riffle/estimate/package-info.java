/**
 * The estimators. A plan takes from exact statistics all that they settle, and the sample rows of the remaining cells
 * give the rest, each weighted by its inclusion probability whichever structure holds it.
 */
package dev.riffle.estimate;
