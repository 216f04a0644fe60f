package dev.riffle.definition;

import dev.riffle.InvalidInputException;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Where rows come from and how they are written there.
 *
 * @param kafka null if the definition is for files alone
 * @param zone the zone of timestamps that are written without one
 * @param decimals how change events without a schema write decimals; null if it was not declared
 * @param fields one for each column that is neither derived nor looked up, in the order of the columns
 * @param dimensions one for each of the schema's lookups
 */
public record Source(
        Format format,
        @Nullable Kafka kafka,
        ZoneId zone,
        Notation notation,
        Avro avro,
        @Nullable Decimals decimals,
        List<Field> fields,
        List<Dimension> dimensions)
        implements Serializable {
    public Source {
        fields = List.copyOf(fields);
        dimensions = List.copyOf(dimensions);
    }

    Source withFields(List<Field> others) {
        return new Source(format, kafka, zone, notation, avro, decimals, others, dimensions);
    }

    /** Whether records also update and delete rows, which the definition's key then identifies. */
    public boolean isChangeStream() {
        return format == Format.DEBEZIUM_JSON;
    }

    public Kafka requireKafka() {
        if (kafka == null) {
            throw new InvalidInputException("The definition has no source.kafka. Add its bootstrap and topic, or read"
                    + " files with --input FILE.");
        }
        return kafka;
    }

    /** The same zone and null markers, for JSON records that Riffle writes itself from a table's rows. */
    public Source asPlainJson(List<Field> otherFields) {
        return new Source(
                Format.JSON,
                null,
                zone,
                new Notation("UTF-8", null, '.', notation.nullValues()),
                new Avro(null, null),
                null,
                otherFields,
                dimensions);
    }

    /** The syntax of a record. */
    public enum Format {
        CSV,
        JSON,
        AVRO,
        DEBEZIUM_JSON;

        /** The spelling in a definition file. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The two ways in which Debezium writes a decimal in a string. */
    public enum Decimals {
        BASE64,
        TEXT
    }

    /**
     * Where the schema of Avro messages is. At most one is given; a container file brings its own.
     *
     * @param schema the text of the schema of every message
     * @param registry the URL of a schema registry, which may hold a password
     */
    public record Avro(@Nullable String schema, @Nullable String registry) implements Serializable {
        @Override
        public String toString() {
            return "Avro[schema=" + (schema != null) + ", registry=" + (registry != null) + "]";
        }
    }

    /** What a job does about offsets that Kafka deleted before they were read. */
    public enum OnLostOffsets {
        STOP,
        CONTINUE
    }

    /** A topic, with the consumer's properties, which may hold passwords. */
    public record Kafka(
            String bootstrap,
            String topic,
            Map<String, String> properties,
            OnLostOffsets onLostOffsets,
            @Nullable String deadLetterTopic)
            implements Serializable {
        public Kafka {
            properties = Map.copyOf(properties);
        }

        @Override
        public String toString() {
            return "Kafka[bootstrap=" + bootstrap + ", topic=" + topic + ", properties="
                    + new TreeSet<>(properties.keySet()) + "]";
        }
    }

    /**
     * The place of one column's value in a record.
     *
     * @param from a name in a CSV header, or a name or dotted path in a JSON object
     * @param timeFormat null for ISO text
     */
    public record Field(int column, String from, @Nullable TimeFormat timeFormat) implements Serializable {}

    /**
     * The habits of whatever wrote the text.
     *
     * @param encoding the name of the character set of text that has no byte-order mark
     * @param delimiter between CSV fields; null to take it from a file's header, and a comma in messages
     * @param decimalMark in numbers written as text; null if it was not declared
     * @param nullValues texts that stand for NULL in any column
     */
    public record Notation(
            String encoding,
            @Nullable Character delimiter,
            @Nullable Character decimalMark,
            List<String> nullValues) implements Serializable {
        public Notation {
            nullValues = List.copyOf(nullValues);
        }
    }
}
