package dev.riffle.definition;

import java.util.List;
import java.util.stream.Stream;

/** Every key of a definition file. A test holds the reference page to these lists. */
final class Keys {
    static final List<String> TOP = List.of(
            "name",
            "source",
            "store",
            "columns",
            "measures",
            "index",
            "small_groups",
            "strata",
            "allocation",
            "emphasis",
            "budget",
            "budget_bytes",
            "seed",
            "publish_every",
            "key",
            "recent",
            "percentiles",
            "distinct",
            "workload",
            "partition",
            "lookups");
    static final List<String> SOURCE = List.of(
            "format",
            "kafka",
            "timezone",
            "encoding",
            "delimiter",
            "decimal_mark",
            "null_values",
            "decimals",
            "schema_file",
            "schema_registry",
            "message_type",
            "unnest",
            "upserts",
            "deduplicate",
            "ledger",
            "table",
            "nulls_kept");
    static final List<String> KAFKA =
            List.of("bootstrap", "topic", "topic_pattern", "properties", "on_lost_offsets", "dead_letter_topic");
    static final List<String> EMPHASIS =
            Stream.of(Emphasis.values()).map(Emphasis::key).toList();
    static final List<String> COLUMN = List.of("type", "from", "format", "as");
    static final List<String> INDEX = List.of("column", "splits");
    static final List<String> PARTITION = List.of("column", "by", "retain");

    static final List<String> LOOKUP =
            List.of("name", "as", "file", "table", "url", "match", "columns", "refresh", "source");
    static final List<String> LOOKUP_SOURCE =
            List.of("timezone", "encoding", "delimiter", "decimal_mark", "null_values");

    private Keys() {}
}
