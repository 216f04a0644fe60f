package dev.riffle.definition;

import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the key {@code partition}. */
final class PartitioningReader {
    private static final Pattern SPAN = Pattern.compile("([1-9]\\d{0,5}) ?(h|d|mo)");

    private PartitioningReader() {}

    static Partitioning read(Setting setting, Schema schema) {
        setting.allowOnly(Keys.PARTITION);
        Setting name = setting.require("column");
        int column = name.column(schema);
        Type type = schema.type(column);
        if (!type.isTemporal()) {
            throw name.error("the partition column '" + schema.name(column) + "' is a " + type
                    + ", but must be a date or a timestamp.");
        }
        Setting by = setting.require("by");
        Partitioning.Unit unit = by.oneOf("period", Partitioning.Unit.values());
        if (unit == Partitioning.Unit.HOUR && type.kind() == Type.Kind.DATE) {
            throw by.mustBe("day or month for a date column");
        }
        return new Partitioning(
                column,
                unit,
                setting.find("retain").map(PartitioningReader::span).orElse(null));
    }

    private static Partitioning.Span span(Setting setting) {
        Matcher matcher = SPAN.matcher(setting.text());
        for (Partitioning.Unit unit : Partitioning.Unit.values()) {
            if (matcher.matches() && unit.suffix().equals(matcher.group(2))) {
                return new Partitioning.Span(Integer.parseInt(matcher.group(1)), unit);
            }
        }
        throw setting.mustBe("a number of hours, days or months, such as 48h, 90d or 12mo");
    }
}
