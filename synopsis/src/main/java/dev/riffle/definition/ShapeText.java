package dev.riffle.definition;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.row.Lookup;
import dev.riffle.row.Schema;
import dev.riffle.row.WideDecimals;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/**
 * The text of a {@link Shape} that is stored with its synopsis: the keys of a definition file, with every default
 * written out, after a version.
 */
public final class ShapeText {
    private static final int VERSION = 2;

    private ShapeText() {}

    public static String write(Shape shape) {
        Map<String, Object> document = new LinkedHashMap<>();
        boolean isOfFirst = shape.recent() == null
                && shape.percentiles().isEmpty()
                && shape.budgetBytes() == null
                && shape.emphasis().isEmpty()
                && shape.schema().columns().stream().noneMatch(column -> WideDecimals.isWide(column.type()));
        // The least version that has its keys and types, so that the text of an unchanged definition stays as it was
        // stored.
        document.put("version", isOfFirst ? 1 : VERSION);
        document.putAll(entries(shape));
        return dump(document, FlowStyle.AUTO);
    }

    /** Throws {@link RiffleException} for damaged text, or text of a newer version. */
    public static Shape read(String text) {
        try {
            Setting root = new YamlSettings(line -> "line " + line, null).parse(text, "");
            long version = root.require("version").wholeNumber(1, Integer.MAX_VALUE);
            if (version > VERSION) {
                throw new RiffleException("The stored definition has version " + version
                        + ", but this Riffle reads up to version " + VERSION + ". Upgrade Riffle.");
            }
            return ShapeReader.read(
                    root, root.list("lookups").stream().map(ShapeText::lookup).toList());
        } catch (InvalidInputException e) {
            throw new RiffleException("The stored definition is damaged at " + e.getMessage(), e);
        }
    }

    /** One line for each key that differs, and none if the shapes are equal. */
    public static List<String> differences(Shape stored, Shape wanted) {
        return differences(stored, wanted, key -> true);
    }

    static List<String> differences(Shape stored, Shape wanted, Predicate<String> counts) {
        Map<String, String> before = flatten(stored);
        Map<String, String> after = flatten(wanted);
        Set<String> keys = new LinkedHashSet<>(before.keySet());
        keys.addAll(after.keySet());
        return keys.stream()
                .filter(counts)
                .filter(key -> !Objects.equals(before.get(key), after.get(key)))
                .map(key -> key + ": stored " + before.getOrDefault(key, "(none)") + ", wanted "
                        + after.getOrDefault(key, "(none)"))
                .toList();
    }

    private static Map<String, String> flatten(Shape shape) {
        Map<String, Object> entries = entries(shape);
        entries.put("columns", shape.schema().names());
        columns(shape).forEach((name, column) -> entries.put("columns." + name, column));
        entries.remove("lookups");
        shape.schema()
                .lookups()
                .forEach(lookup -> entries.put("lookups." + lookup.name(), lookup.table() + " on " + lookup.match()));
        Map<String, String> flat = new LinkedHashMap<>();
        entries.forEach(
                (key, value) -> flat.put(key, dump(value, FlowStyle.FLOW).strip()));
        return flat;
    }

    private static Map<String, Object> entries(Shape shape) {
        Schema schema = shape.schema();
        Map<String, Object> entries = new LinkedHashMap<>();
        entries.put("name", shape.name());
        entries.put("columns", columns(shape));
        entries.put("measures", names(schema, shape.measures()));
        entries.put("index", copy(shape.index().stream().map(column -> indexEntry(schema, column))));
        entries.put("small_groups", names(schema, shape.smallGroups()));
        entries.put("strata", names(schema, shape.strata()));
        entries.put("allocation", shape.allocation().name().toLowerCase(Locale.ROOT));
        if (!shape.emphasis().isEmpty()) {
            Map<String, Object> factors = new TreeMap<>();
            shape.emphasis().forEach((structure, factor) -> factors.put(structure.key(), factor));
            entries.put("emphasis", factors);
        }
        entries.put("budget", shape.budget());
        if (shape.budgetBytes() != null) {
            entries.put("budget_bytes", ByteSize.exact(shape.budgetBytes()));
        }
        entries.put("seed", shape.seed());
        entries.put("key", names(schema, shape.key()));
        entries.put("distinct", names(schema, shape.distinct()));
        entries.put("workload", copy(shape.workload().stream()));
        Partitioning partitioning = shape.partitioning();
        if (partitioning != null) {
            entries.put("partition", partitionEntry(schema, partitioning));
        }
        if (shape.recent() != null) {
            entries.put("recent", schema.name(shape.recent()));
        }
        if (!shape.percentiles().isEmpty()) {
            entries.put("percentiles", names(schema, shape.percentiles()));
        }
        if (!schema.lookups().isEmpty()) {
            entries.put("lookups", copy(schema.lookups().stream().map(ShapeText::lookupEntry)));
        }
        return entries;
    }

    private static Object lookupEntry(Lookup lookup) {
        return new TreeMap<>(Map.of(
                "name",
                lookup.name(),
                "table",
                lookup.table(),
                "columns",
                copy(lookup.columns().stream()),
                "keys",
                copy(lookup.keys().stream())));
    }

    private static Lookup lookup(Setting entry) {
        return new Lookup(
                entry.require("name").text(),
                entry.require("table").text(),
                entry.require("columns").items().stream().map(Setting::text).toList(),
                entry.require("keys").items().stream().map(Setting::text).toList());
    }

    private static Map<String, Object> columns(Shape shape) {
        Map<String, Object> columns = new LinkedHashMap<>();
        for (int column = 0; column < shape.schema().size(); column++) {
            String type = shape.schema().type(column).toString();
            String sql = shape.derived().get(column);
            columns.put(
                    shape.schema().name(column), sql == null ? type : new TreeMap<>(Map.of("type", type, "as", sql)));
        }
        return columns;
    }

    private static Object partitionEntry(Schema schema, Partitioning partitioning) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("column", schema.name(partitioning.column()));
        entry.put("by", partitioning.by().name().toLowerCase(Locale.ROOT));
        if (partitioning.retain() != null) {
            entry.put("retain", partitioning.retain().toString());
        }
        return entry;
    }

    private static Object indexEntry(Schema schema, IndexColumn index) {
        String name = schema.name(index.column());
        return index.splits().isEmpty()
                ? name
                : new TreeMap<>(Map.of(
                        "column", name, "splits", copy(index.splits().stream().map(Object::toString))));
    }

    private static List<Object> names(Schema schema, List<Integer> columns) {
        return copy(columns.stream().map(schema::name));
    }

    /** A list of its own, since YAML would write the shared empty list as an anchor and aliases. */
    private static List<Object> copy(Stream<?> values) {
        return new ArrayList<>(values.toList());
    }

    private static String dump(Object value, FlowStyle style) {
        return new Dump(DumpSettings.builder()
                        .setDefaultFlowStyle(style)
                        .setSplitLines(false)
                        .build())
                .dumpToString(value);
    }
}
