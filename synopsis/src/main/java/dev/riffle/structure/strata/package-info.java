/**
 * Group-aware sampling, after Rösch and Lehner: each base group's sample size follows its relative standard deviation
 * (RSD), computed from L and Q. Unlike in the paper, every stratum has a floor.
 */
package dev.riffle.structure.strata;
