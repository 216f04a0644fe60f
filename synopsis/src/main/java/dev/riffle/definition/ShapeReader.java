package dev.riffle.definition;

import dev.riffle.row.Column;
import dev.riffle.row.Lookup;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a {@link Shape} from a definition or from its stored text, and holds it to its limits. */
final class ShapeReader {
    private static final int MAX_COLUMNS = 1000;
    private static final long DEFAULT_SEED = 1;
    /** A name is also used for a directory and a Flink job. */
    private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w{0,62}");

    private static final Pattern DECIMAL = Pattern.compile("decimal *\\( *(\\d{1,4}) *(?:, *(\\d{1,4}) *)?\\)");
    private static final List<Type> PLAIN_TYPES =
            List.of(Type.STRING, Type.LONG, Type.DOUBLE, Type.BOOLEAN, Type.DATE, Type.TIMESTAMP);

    private final Setting root;
    private final Schema schema;

    private ShapeReader(Setting root, Schema schema) {
        this.root = root;
        this.schema = schema;
    }

    static Shape read(Setting root, List<Lookup> lookups) {
        String name = name(root.require("name"));
        return new ShapeReader(root, schema(root.require("columns"), lookups)).shape(name);
    }

    static String name(Setting name) {
        if (!NAME.matcher(name.text()).matches()) {
            throw name.mustBe("up to 63 letters, digits and underscores that do not start with a digit");
        }
        return name.text();
    }

    private Shape shape(String name) {
        int budget = root.find("budget")
                .map(setting -> (int) setting.wholeNumber(Shape.MIN_BUDGET, Shape.MAX_BUDGET))
                .orElse(Shape.DEFAULT_BUDGET);
        return new Shape(
                name,
                schema,
                derived(),
                numbers("measures", "measure"),
                index(budget),
                columns("small_groups"),
                columns(atMost("strata", Shape.MAX_STRATA_COLUMNS)),
                root.find("allocation")
                        .map(setting -> setting.oneOf("allocation", Allocation.values()))
                        .orElse(Allocation.HYBRID),
                budget,
                root.find("seed")
                        .map(setting -> setting.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE))
                        .orElse(DEFAULT_SEED),
                columns("key"),
                columns("distinct"),
                root.list("workload").stream()
                        .map(query -> query.text().strip())
                        .toList(),
                root.find("partition")
                        .map(setting -> PartitioningReader.read(setting, schema))
                        .orElse(null),
                root.find("recent").map(this::time).orElse(null),
                percentiles(),
                root.find("budget_bytes").map(ByteSize::read).orElse(null),
                root.find("emphasis").map(Emphasis::read).orElse(Map.of()));
    }

    static Schema schema(Setting settings, List<Lookup> lookups) {
        int count = settings.entries().size();
        if (count == 0 || count > MAX_COLUMNS) {
            throw settings.error("columns must have from 1 to " + MAX_COLUMNS + " entries, but has " + count + ".");
        }
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        List<Column> columns = new ArrayList<>();
        settings.entries().forEach((name, setting) -> {
            if (name.isBlank() || !name.equals(name.strip()) || name.chars().anyMatch(Character::isISOControl)) {
                throw setting.error("the column name '" + name + "' is empty, or has spaces at an end or control"
                        + " characters. Choose a plain name, and give the source's with 'from'.");
            }
            if (!names.add(name)) {
                throw setting.error("the column '" + name + "' is given twice; names are the same in any case.");
            }
            if (setting.isMapping()) {
                setting.allowOnly(Keys.COLUMN);
            }
            columns.add(new Column(name, type(setting.isMapping() ? setting.require("type") : setting)));
        });
        return new Schema(columns, lookups);
    }

    private static Type type(Setting setting) {
        String text = setting.text().toLowerCase(Locale.ROOT);
        if (!text.startsWith("decimal")) {
            List<String> names = Stream.concat(PLAIN_TYPES.stream().map(Type::toString), Stream.of("decimal(p,s)"))
                    .toList();
            return PLAIN_TYPES.get(setting.oneOf("type", names));
        }
        Matcher matcher = DECIMAL.matcher(text);
        if (matcher.matches()) {
            int precision = Integer.parseInt(matcher.group(1));
            int scale = matcher.group(2) == null ? 0 : Integer.parseInt(matcher.group(2));
            if (precision >= 1 && precision <= Type.MAX_PRECISION && scale <= precision) {
                return Type.decimal(precision, scale);
            }
        }
        throw setting.mustBe("decimal(p,s) with p from 1 to " + Type.MAX_PRECISION
                + " digits, of which s follow the point (use double for more)");
    }

    private Map<Integer, String> derived() {
        Map<Integer, String> derived = new HashMap<>();
        root.require("columns").entries().forEach((name, column) -> {
            if (column.isMapping()) {
                column.find("as")
                        .ifPresent(sql ->
                                derived.put(schema.indexOf(name), sql.text().strip()));
            }
        });
        if (derived.size() == schema.size()) {
            throw root.require("columns").error("every column is derived. At least one must come from the source.");
        }
        return derived;
    }

    private List<Integer> numbers(String key, String role) {
        for (Setting name : root.list(key)) {
            int column = column(name);
            if (!schema.type(column).isNumeric()) {
                throw name.error("the " + role + " '" + schema.name(column) + "' is a " + schema.type(column)
                        + ", but a " + role + " must be a long, a double or a decimal.");
            }
        }
        return columns(key);
    }

    private int time(Setting name) {
        int column = column(name);
        if (!schema.type(column).isTemporal()) {
            throw name.error("recent must name a date or a timestamp, but '" + schema.name(column) + "' is a "
                    + schema.type(column)
                    + ". For a number of seconds, give the column type: timestamp and format: epoch_seconds.");
        }
        return column;
    }

    private List<Integer> percentiles() {
        List<Integer> columns = numbers("percentiles", "column of percentiles");
        int sketched = columns.size()
                + (root.find("recent").isPresent() ? root.list("distinct").size() : 0);
        if (sketched > Shape.MAX_SKETCHED_COLUMNS) {
            throw root.require(columns.isEmpty() ? "distinct" : "percentiles")
                    .error("percentiles, and with recent also distinct, have " + sketched + " columns, but at most "
                            + Shape.MAX_SKETCHED_COLUMNS + " are allowed together.");
        }
        return columns;
    }

    private List<IndexColumn> index(int budget) {
        List<Setting> entries = atMost("index", Shape.MAX_INDEX_COLUMNS);
        entries.stream().filter(Setting::isMapping).forEach(entry -> entry.allowOnly(Keys.INDEX));
        List<Integer> columns = columns(entries.stream()
                .map(entry -> entry.isMapping() ? entry.require("column") : entry)
                .toList());
        List<IndexColumn> index = new ArrayList<>();
        for (int level = 0; level < entries.size(); level++) {
            Setting entry = entries.get(level);
            List<Setting> splits = entry.isMapping() ? entry.list("splits") : List.of();
            if (splits.size() >= budget / 2) {
                throw entry.error(splits.size() + " splits are too many: a budget of " + budget + " allows "
                        + budget / 2 + " cells in all. Give fewer, or raise the budget.");
            }
            index.add(new IndexColumn(columns.get(level), SplitPoints.read(splits, schema.type(columns.get(level)))));
        }
        return index;
    }

    private List<Setting> atMost(String key, int limit) {
        List<Setting> entries = root.list(key);
        if (entries.size() > limit) {
            throw root.require(key)
                    .error(key + " has " + entries.size() + " columns, but at most " + limit + " are allowed.");
        }
        return entries;
    }

    private List<Integer> columns(String key) {
        return columns(root.list(key));
    }

    private List<Integer> columns(List<Setting> names) {
        List<Integer> columns = new ArrayList<>();
        for (Setting name : names) {
            int column = column(name);
            if (columns.contains(column)) {
                throw name.error("'" + schema.name(column) + "' is listed twice in " + name.path() + ". Remove one.");
            }
            columns.add(column);
        }
        return columns;
    }

    private int column(Setting name) {
        return name.column(schema);
    }
}
