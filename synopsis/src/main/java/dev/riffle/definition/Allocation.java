package dev.riffle.definition;

/** The rule that shares sample rows among strata. */
public enum Allocation {
    FLAT,
    HIERARCHICAL,
    CONGRESSIONAL,
    HYBRID
}
