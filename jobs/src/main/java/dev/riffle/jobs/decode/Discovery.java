package dev.riffle.jobs.decode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.riffle.definition.Source;
import dev.riffle.row.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Finds the fields of JSON or Avro records for which there is no definition yet. Bad records are passed over. */
public final class Discovery {
    private static final int MAX_DEPTH = 8;
    private static final int MAX_FIELDS = 10_000;

    private final Map<String, Field> fields = new LinkedHashMap<>();
    private final Set<String> objects = new LinkedHashSet<>();
    private final Set<String> unreadable = new LinkedHashSet<>();
    private boolean isChangeStream;
    private boolean hasSchema;

    /**
     * One place in a record that holds a single value.
     *
     * @param type null unless a schema fixes it
     */
    public record Field(String path, @Nullable Type type) {}

    private Discovery() {}

    /** Of change events, it finds the fields of their rows. */
    public static Discovery ofJson(List<byte[]> records) {
        Discovery rows = new Discovery();
        Discovery changes = new Discovery();
        changes.isChangeStream = true;
        JsonText json = new JsonText();
        ConnectEnvelope envelope = new ConnectEnvelope(json);
        int changesAhead = 0;
        for (byte[] record : records) {
            JsonNode tree;
            try {
                int mark = Utf8.byteOrderMarkLength(record, 0, record.length);
                json.requireUtf8(record, 0, record.length);
                envelope.open(record, mark, record.length - mark, true);
                tree = json.tree(record, envelope.offset(), envelope.length());
            } catch (IOException | BadRecordException rejectedLater) {
                continue;
            }
            if (tree.path("op").asText().matches("[crudtm]") && (tree.has("before") || tree.has("after"))) {
                changesAhead++;
                changes.hasSchema |= !envelope.types().isEmpty();
                changes.addObject(tree.path("after"), "", "after.", envelope.types(), 0);
            } else if (tree.isObject()) {
                changesAhead--;
                rows.addObject(tree, "", "", envelope.types(), 0);
            }
        }
        return changesAhead > 0 ? changes : rows;
    }

    public static Discovery ofAvro(List<byte[]> records, Source.Avro avro) {
        Discovery found = new Discovery();
        found.hasSchema = true;
        AvroSchemas schemas = AvroSchemas.create(avro);
        Set<Schema> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (byte[] record : records) {
            try {
                Schema schema = schemas.of(record, 0, record.length);
                if (seen.add(schema)) {
                    found.addAvro(schema, "", 0);
                }
            } catch (BadRecordException rejectedLater) {
                // It names no schema, and so has no fields to add.
            }
        }
        return found;
    }

    /** In the order in which they first appear. */
    public List<Field> fields() {
        return fields.values().stream()
                .filter(field -> !objects.contains(field.path()) && !unreadable.contains(field.path()))
                .toList();
    }

    /** The paths of arrays and of other values that no column can hold. */
    public List<String> leftOut() {
        return new ArrayList<>(unreadable);
    }

    public boolean isChangeStream() {
        return isChangeStream;
    }

    /** Whether a schema has told the decimals and times. */
    public boolean hasSchema() {
        return hasSchema;
    }

    private void addObject(JsonNode object, String prefix, String inSchema, Map<String, Logical> types, int depth) {
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            String path = prefix + member.getKey();
            JsonNode value = member.getValue();
            if (JsonValueReader.isVariableDecimal(value)) {
                add(path, Type.DOUBLE);
            } else if (value.isObject() && depth < MAX_DEPTH) {
                objects.add(path);
                addObject(value, path + ".", inSchema, types, depth + 1);
            } else if (value.isContainerNode()) {
                unreadable.add(path);
            } else {
                Logical logical = types.get(inSchema + path);
                add(path, logical == null ? null : logical.type());
            }
        }
    }

    private void addAvro(Schema schema, String path, int depth) {
        Logical logical = Logical.ofAvro(schema);
        if (logical != null) {
            add(path, logical.type());
            return;
        }
        switch (schema.getType()) {
            case NULL -> {}
            case UNION -> schema.getTypes().forEach(branch -> addAvro(branch, path, depth));
            case RECORD -> {
                if (depth > MAX_DEPTH || fields.size() >= MAX_FIELDS) {
                    unreadable.add(path);
                    return;
                }
                objects.add(path);
                for (Schema.Field field : schema.getFields()) {
                    addAvro(field.schema(), (path.isEmpty() ? "" : path + ".") + field.name(), depth + 1);
                }
            }
            case FLOAT, DOUBLE -> add(path, Type.DOUBLE);
            case ENUM -> add(path, Type.STRING);
            case BOOLEAN, INT, LONG, STRING -> add(path, null);
            case ARRAY, MAP, BYTES, FIXED -> unreadable.add(path);
        }
    }

    private void add(String path, @Nullable Type type) {
        if (!path.isBlank() && (fields.size() < MAX_FIELDS || fields.containsKey(path))) {
            fields.merge(path, new Field(path, type), (earlier, later) -> type == null ? earlier : later);
        }
    }
}
