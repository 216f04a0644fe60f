package dev.riffle.jobs.decode;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.riffle.definition.Definition;
import dev.riffle.definition.Source;
import dev.riffle.row.Row;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads the fields of one JSON object as they stream by. An absent field is NULL, and other fields are skipped. */
final class JsonObjectReader {
    private static final byte ABSENT = 0;
    private static final byte OTHER_CASE = 1;
    private static final byte EXACT = 2;

    private final List<Source.Field> fields;
    private final String prefix;
    private final JsonPaths paths;
    private final JsonValueReader[] readers;
    private final byte[] found;
    /** Such a field is also absent where the object around it is null. */
    private final boolean[] isNested;

    private Map<String, Logical> types = ConnectEnvelope.NO_TYPES;
    private boolean hasKeys;
    private boolean hasKnownKeys;

    /** The prefix is the object's path in a Connect schema. */
    JsonObjectReader(Definition definition, String prefix) {
        this.fields = definition.source().fields();
        this.prefix = prefix;
        this.paths = JsonPaths.of(fields);
        this.readers = Arrays.stream(FieldReader.allOf(definition, false))
                .map(reader -> new JsonValueReader(reader, definition.source()))
                .toArray(JsonValueReader[]::new);
        this.found = new byte[readers.length];
        this.isNested = new boolean[readers.length];
        for (int field = 0; field < readers.length; field++) {
            isNested[field] = fields.get(field).from().contains(".");
        }
    }

    /** Reads from the object's start to its end. */
    void read(JsonParser parser, Map<String, Logical> schema, Row.Builder row) throws IOException {
        follow(schema);
        Arrays.fill(found, ABSENT);
        hasKeys = false;
        hasKnownKeys = false;
        readObject(parser, paths, true, row);
        if (hasKeys && !hasKnownKeys) {
            throw new BadRecordException("the object has none of the definition's fields; for a value under another"
                    + " name or in an envelope, give the column 'from', such as from: data." + readers[0].name()
                    + "; for change events, set source.format to debezium-json");
        }
    }

    /** Whether the object that was read last lacks a field that the other reader's has, be it null. */
    boolean lacksFieldOf(JsonObjectReader other) {
        for (int field = 0; field < found.length; field++) {
            if (found[field] == ABSENT && other.found[field] != ABSENT && !isNested[field]) {
                return true;
            }
        }
        return false;
    }

    @SuppressWarnings("ReferenceEquality") // The envelope keeps one map for each schema.
    private void follow(Map<String, Logical> schema) {
        if (schema != types) {
            types = schema;
            for (int field = 0; field < readers.length; field++) {
                readers[field].follow(
                        schema != ConnectEnvelope.NO_TYPES,
                        schema.get(prefix + fields.get(field).from()));
            }
        }
    }

    private void readObject(JsonParser parser, JsonPaths at, boolean exactSoFar, Row.Builder row) throws IOException {
        for (JsonPaths.Step step = at.next(parser, null); step != null; step = at.next(parser, step)) {
            JsonPaths to = step.to();
            boolean exact = exactSoFar && step.exact();
            JsonToken token = parser.nextToken();
            hasKeys = true;
            int leaf = step.leaf();
            if (leaf >= 0) {
                if (claim(leaf, exact)) {
                    readers[leaf].read(parser, token, true, row);
                }
                parser.skipChildren();
                continue;
            }
            for (int field : to.fields()) {
                if (claim(field, exact)) {
                    // A value that is an object can be read only once.
                    readers[field].read(parser, token, false, row);
                }
            }
            if (!to.hasChildren()) {
                parser.skipChildren();
            } else if (token == JsonToken.START_OBJECT) {
                readObject(parser, to, exact, row);
            } else if (token == JsonToken.VALUE_NULL) {
                hasKnownKeys = true;
            } else if (to.fields().length == 0) {
                throw new BadRecordException(
                        "'" + step.key() + "' must be an object, since a column is read from inside it");
            } else {
                parser.skipChildren();
            }
        }
    }

    /** Whether this key gives the field its value. */
    private boolean claim(int field, boolean exact) {
        byte match = exact ? EXACT : OTHER_CASE;
        if (found[field] == match) {
            throw new BadRecordException("column " + readers[field].name() + ": the object gives its value twice");
        }
        boolean isBetter = found[field] < match;
        if (isBetter) {
            found[field] = match;
        }
        hasKnownKeys = true;
        return isBetter;
    }
}
