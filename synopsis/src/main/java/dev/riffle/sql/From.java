package dev.riffle.sql;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Lookup;
import dev.riffle.row.Schema;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a statement, and so the names by which it knows their columns.
 *
 * @param qualifier the synopsis's alias, or else its name; null in an expression on its own
 */
record From(Schema schema, @Nullable String qualifier, List<Joined> joins) {
    /** A lookup under the name that the statement gives it. USING has made {@code merged} one with the synopsis's. */
    record Joined(String qualifier, Lookup lookup, List<String> merged) {}

    From with(Joined joined) {
        return new From(
                schema,
                qualifier,
                Stream.concat(joins.stream(), Stream.of(joined)).toList());
    }

    boolean hasQualifier(String name) {
        return name.equalsIgnoreCase(qualifier)
                || joins.stream().anyMatch(joined -> joined.qualifier().equalsIgnoreCase(name));
    }

    /** The position of the column, or -1. A lookup's columns can be read without a JOIN, as if by a LEFT JOIN. */
    int column(Term.Name name) {
        String table = name.qualifier();
        if (table == null) {
            return unqualified(name.name());
        }
        if (table.equalsIgnoreCase(qualifier)) {
            return schema.indexOf(name.name());
        }
        Lookup lookup = Stream.concat(
                        joins.stream()
                                .filter(joined -> joined.qualifier().equalsIgnoreCase(table))
                                .map(Joined::lookup),
                        schema.lookups().stream().filter(each -> each.name().equalsIgnoreCase(table)))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("Unknown table '" + table + "' before column '"
                        + name.name() + "'. "
                        + (qualifier == null ? "Write the column alone." : "Did you mean '" + qualifier + "'?")));
        return schema.indexOf(lookup.qualified(name.name()));
    }

    private int unqualified(String name) {
        List<Integer> meanings = Stream.concat(
                        Stream.of(name),
                        joins.stream()
                                .filter(joined -> joined.merged().stream().noneMatch(name::equalsIgnoreCase))
                                .map(joined -> joined.lookup().qualified(name)))
                .map(schema::indexOf)
                .filter(column -> column >= 0)
                .toList();
        if (meanings.isEmpty()) {
            meanings = schema.meanings(name);
        }
        if (meanings.size() > 1) {
            throw new InvalidInputException("The column '" + name + "' is ambiguous; it may be "
                    + meanings.stream().map(schema::name).collect(Collectors.joining(" or "))
                    + ". Put its table before it");
        }
        return meanings.isEmpty() ? -1 : meanings.get(0);
    }
}
