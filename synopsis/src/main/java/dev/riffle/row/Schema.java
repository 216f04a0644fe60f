package dev.riffle.row;

import java.io.Serializable;
import java.util.List;

/** The columns of a synopsis, in order. Names are unique whatever their case. */
public record Schema(List<Column> columns) implements Serializable {
    public Schema {
        columns = List.copyOf(columns);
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
