/** Blocks: the immutable pieces in which a partition is checkpointed and stored. State and store treat them as opaque. */
package dev.riffle.block;
