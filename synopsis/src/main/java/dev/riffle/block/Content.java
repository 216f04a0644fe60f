package dev.riffle.block;

import dev.riffle.RiffleException;
import java.util.Arrays;

/** What a block holds. */
public enum Content {
    /** One for each era of a partition: its families, their ranges, and which of the written rows it holds. */
    HEADER("header"),
    KEYS("keys"),
    CELLS("cells"),
    THRESHOLDS("thresholds"),
    ROWS("rows"),
    SKETCH("sketch"),
    /** One for a synopsis with partitions: their sizes, and what has expired. */
    RETENTION("retention");

    private final String label;

    Content(String label) {
        this.label = label;
    }

    /** The name in the store. */
    public String label() {
        return label;
    }

    public static Content labelled(String label) {
        return Arrays.stream(values())
                .filter(content -> content.label.equals(label))
                .findFirst()
                .orElseThrow(() -> new RiffleException(
                        "Unknown block content '" + label + "'; a newer Riffle wrote this synopsis"));
    }
}
