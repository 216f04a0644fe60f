package dev.riffle.definition;

import java.io.Serializable;
import java.util.List;

/**
 * One k-MDI dimension.
 *
 * @param splits rising values of the column's type, each the start of a range; empty to find the ranges from the data
 */
public record IndexColumn(int column, List<Object> splits) implements Serializable {
    public IndexColumn {
        splits = List.copyOf(splits);
    }
}
