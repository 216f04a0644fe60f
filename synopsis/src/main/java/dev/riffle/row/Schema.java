package dev.riffle.row;

import java.io.Serializable;
import java.util.List;

/** The columns of a synopsis, in order. Names are unique whatever their case. */
public record Schema(List<Column> columns, List<Lookup> lookups) implements Serializable {
    /** Copies the lists. */
    public Schema {
        columns = List.copyOf(columns);
        lookups = List.copyOf(lookups);
    }

    /** A schema without lookups. */
    public Schema(List<Column> columns) {
        this(columns, List.of());
    }

    /** The number of columns. */
    public int size() {
        return columns.size();
    }

    /** The name at a position, counted from 0. */
    public String name(int column) {
        return columns.get(column).name();
    }

    /** The type at a position, counted from 0. */
    public Type type(int column) {
        return columns.get(column).type();
    }

    /** The names, in order. */
    public List<String> names() {
        return columns.stream().map(Column::name).toList();
    }

    /** Whether the column at a position comes from a lookup. */
    public boolean isLookedUp(int column) {
        return lookups.stream().anyMatch(lookup -> lookup.has(name(column)));
    }

    /** The positions of the columns that a name may mean: the one that has it, or else those of the lookups. */
    public List<Integer> meanings(String name) {
        return indexOf(name) >= 0
                ? List.of(indexOf(name))
                : lookups.stream()
                        .map(lookup -> indexOf(lookup.qualified(name)))
                        .filter(column -> column >= 0)
                        .toList();
    }

    /** The position of the column with this name in any case, or -1. */
    public int indexOf(String name) {
        for (int column = 0; column < columns.size(); column++) {
            if (name(column).equalsIgnoreCase(name)) {
                return column;
            }
        }
        return -1;
    }
}
