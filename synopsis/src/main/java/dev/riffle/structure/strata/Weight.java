package dev.riffle.structure.strata;

/** The one function that tells allocation rules apart: a group's claim on rows beside its siblings. */
@FunctionalInterface
interface Weight {
    Weight RSD = (group, isSubgroup) -> group.rsd();
    /** Equal shares for the groups of each grouping (the Senate), and shares by size within them (the House). */
    Weight CONGRESS = (group, isSubgroup) -> isSubgroup ? (double) group.rows() : 1;

    /** {@code isSubgroup} is true when a stratum divides its group's rows, and false when groups divide the whole. */
    double of(Group group, boolean isSubgroup);
}
