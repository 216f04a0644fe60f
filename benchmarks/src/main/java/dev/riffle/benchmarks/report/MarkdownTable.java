package dev.riffle.benchmarks.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** A table that is filled cell by cell. */
public final class MarkdownTable {
    private final List<String> header;
    private final List<List<String>> rows = new ArrayList<>();

    public MarkdownTable(String... header) {
        this(List.of(header));
    }

    public MarkdownTable(List<String> header) {
        this.header = List.copyOf(header);
    }

    /** Starts a row, to which more cells can be added. */
    public List<String> row(String... first) {
        List<String> row = new ArrayList<>(List.of(first));
        rows.add(row);
        return row;
    }

    @Override
    public String toString() {
        return line(header) + "|" + String.join("", Collections.nCopies(header.size(), "---|")) + "\n"
                + rows.stream().map(this::line).collect(Collectors.joining());
    }

    private String line(List<String> cells) {
        if (cells.size() != header.size()) {
            throw new IllegalStateException("The row " + cells + " does not fit the header " + header);
        }
        return "| " + String.join(" | ", cells) + " |\n";
    }
}
