package dev.riffle.block;

import dev.riffle.RiffleException;
import java.util.Arrays;

/** The structure that a block belongs to. Each shelf is one named keyed state. */
public enum Shelf {
    /** The header, the overall and workload cells, and the distinct-count sketches. */
    TOTALS("totals"),
    SECTIONS("section-reservoirs"),
    SMALL_GROUPS("small-group-tables"),
    STRATA("strata-sums"),
    OUTLIERS("outlier-heaps");

    private final String label;

    Shelf(String label) {
        this.label = label;
    }

    /** The name in keyed state and in the store. */
    public String label() {
        return label;
    }

    public static Shelf labelled(String label) {
        return Arrays.stream(values())
                .filter(shelf -> shelf.label.equals(label))
                .findFirst()
                .orElseThrow(() ->
                        new RiffleException("Unknown structure '" + label + "'; a newer Riffle wrote this synopsis"));
    }
}
