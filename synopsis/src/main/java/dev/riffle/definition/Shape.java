package dev.riffle.definition;

import dev.riffle.row.Lookup;
import dev.riffle.row.Schema;
import dev.riffle.sql.SqlParser;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The part of a definition that decides what a synopsis holds. It is stored with the synopsis and has no addresses or
 * secrets. Columns are given by their position in the schema.
 *
 * @param derived the SQL text of each derived column, which may use the columns before it and any non-derived one
 * @param workload SQL queries whose rows are sampled more densely
 * @param partitioning null if all rows are in partition 0
 * @param recent the column of the stream's time, if its newest rows are to be favoured
 * @param percentiles the columns that have histograms
 * @param budgetBytes null if the definition leaves the {@link #byteBudget} to its default
 * @param emphasis the factors that are not 1
 */
public record Shape(
        String name,
        Schema schema,
        Map<Integer, String> derived,
        List<Integer> measures,
        List<IndexColumn> index,
        List<Integer> smallGroups,
        List<Integer> strata,
        Allocation allocation,
        int budget,
        long seed,
        List<Integer> key,
        List<Integer> distinct,
        List<String> workload,
        @Nullable Partitioning partitioning,
        @Nullable Integer recent,
        List<Integer> percentiles,
        @Nullable Long budgetBytes,
        Map<Emphasis, Double> emphasis)
        implements Serializable {
    static final int MAX_INDEX_COLUMNS = 13;
    /** Hierarchical allocation visits every subset of the strata columns. */
    public static final int MAX_STRATA_COLUMNS = 8;

    /** Each such column has a family of its own, with kilobytes in each cell. */
    public static final int MAX_SKETCHED_COLUMNS = 16;

    public static final int MIN_BUDGET = 100;
    public static final int MAX_BUDGET = 100_000_000;
    public static final int DEFAULT_BUDGET = 100_000;
    private static final long LEAST_DEFAULT_BYTES = 128 * ByteSize.MB;

    public Shape {
        derived = Map.copyOf(derived);
        emphasis = Map.copyOf(emphasis);
        measures = List.copyOf(measures);
        index = List.copyOf(index);
        smallGroups = List.copyOf(smallGroups);
        strata = List.copyOf(strata);
        key = List.copyOf(key);
        distinct = List.copyOf(distinct);
        workload = List.copyOf(workload);
        percentiles = List.copyOf(percentiles);
    }

    /** The most bytes of rows in a partition. The default grows with a large budget, so that narrow rows never meet it. */
    public long byteBudget() {
        return budgetBytes != null ? budgetBytes : Math.max(LEAST_DEFAULT_BYTES, budget * ByteSize.KB);
    }

    public Shape withBudget(int rows) {
        return new Shape(
                name,
                schema,
                derived,
                measures,
                index,
                smallGroups,
                strata,
                allocation,
                rows,
                seed,
                key,
                distinct,
                workload,
                partitioning,
                recent,
                percentiles,
                budgetBytes,
                emphasis);
    }

    /** The derived columns that must wait for the lookups, since they read one, at once or through another column. */
    public Set<Integer> derivedFromLookups() {
        Set<Integer> late = new TreeSet<>();
        new TreeMap<>(derived).forEach((column, sql) -> {
            if (SqlParser.assignable(sql, schema, schema.type(column)).inputs().stream()
                    .anyMatch(input -> schema.isLookedUp(input) || late.contains(input))) {
                late.add(column);
            }
        });
        return late;
    }

    /** A column, with those that are derived from it or looked up by it, at once or through others. */
    public Set<Integer> dependents(int column) {
        Set<Integer> found = new TreeSet<>(Set.of(column));
        for (int before = 0; before < found.size(); ) {
            before = found.size();
            derived.forEach((other, sql) -> {
                if (!Collections.disjoint(
                        SqlParser.assignable(sql, schema, schema.type(other)).inputs(), found)) {
                    found.add(other);
                }
            });
            for (Lookup lookup : schema.lookups()) {
                if (lookup.columns().stream().map(schema::indexOf).anyMatch(found::contains)) {
                    schema.names().stream()
                            .filter(lookup::has)
                            .map(schema::indexOf)
                            .forEach(found::add);
                }
            }
        }
        return found;
    }
}
