package dev.riffle.row;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A dimension table that rows were joined to on arrival. Its columns are in the {@link Schema} as {@code name.column},
 * and are NULL in a row that had no match.
 *
 * @param name what qualifies its columns
 * @param table what a JOIN calls it; two lookups may share a table
 * @param columns the foreign key, as names in the schema
 * @param keys the columns of the table that those equal, without the qualifier
 */
public record Lookup(String name, String table, List<String> columns, List<String> keys) implements Serializable {
    /** Copies the lists. */
    public Lookup {
        columns = List.copyOf(columns);
        keys = List.copyOf(keys);
    }

    /** The name in the schema of one of the table's columns. */
    public String qualified(String column) {
        return name + "." + column;
    }

    /** Whether this name in the schema is that of one of the table's columns. */
    public boolean has(String column) {
        return column.regionMatches(true, 0, name + ".", 0, name.length() + 1);
    }

    /** A column that is NULL in exactly the rows without a match. */
    public String witness() {
        return qualified(keys.get(0));
    }

    /** The condition of the join, as in a definition. */
    public String match() {
        return IntStream.range(0, keys.size())
                .mapToObj(i -> columns.get(i) + " = " + keys.get(i))
                .collect(Collectors.joining(" AND "));
    }
}
