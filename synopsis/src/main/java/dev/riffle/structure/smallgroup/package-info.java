/**
 * Small-group sampling, after Babcock, Chaudhuri and Das. The paper decides once which values are rare; here a value
 * is kept whole until it outgrows its quota, and is a sample from then on.
 */
package dev.riffle.structure.smallgroup;
