package dev.riffle.sql;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A SELECT as it was written.
 *
 * @param where with the conditions of inner joins
 * @param groupingSets one empty set without GROUP BY, and null for GROUP BY ALL
 */
record Statement(
        From from,
        List<Item> items,
        @Nullable Term where,
        @Nullable List<List<Term>> groupingSets,
        @Nullable Term having,
        List<Term.Sort> order,
        long offset,
        OptionalLong limit) {

    /** One entry of the select list, with its text. */
    record Item(Term term, @Nullable String alias, String text) {}
}
