package dev.riffle.jobs.decode;

import dev.riffle.definition.Source;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The tree of keys that lead to a definition's fields. A dotted name matches nested objects as well as a key with dots
 * in it, and a key in another case matches where the exact one is absent.
 */
final class JsonPaths {
    private static final int MAX_REMEMBERED_KEYS = 10_000;
    /** Bounds the depth of the tree; the rest of a longer name matches only as one key. */
    private static final int MAX_NESTED_NAMES = 16;

    private static final Step NOWHERE = new Step(new JsonPaths(), false);

    private final Map<String, JsonPaths> children = new LinkedHashMap<>();
    private final Map<String, Step> steps = new HashMap<>();
    private int[] fields = {};

    /** Where a key leads, and whether it is spelled as in the definition. */
    record Step(JsonPaths to, boolean exact) {}

    static JsonPaths of(List<Source.Field> fields) {
        JsonPaths root = new JsonPaths();
        for (int field = 0; field < fields.size(); field++) {
            root.add(fields.get(field).from(), field, 0);
        }
        return root;
    }

    private void add(String path, int field, int depth) {
        JsonPaths leaf = child(path);
        leaf.fields =
                IntStream.concat(IntStream.of(leaf.fields), IntStream.of(field)).toArray();
        int dot = path.indexOf('.');
        if (dot > 0 && depth < MAX_NESTED_NAMES) {
            child(path.substring(0, dot)).add(path.substring(dot + 1), field, depth + 1);
        }
    }

    private JsonPaths child(String key) {
        return children.computeIfAbsent(key, absent -> new JsonPaths());
    }

    Step step(String key) {
        Step step = steps.get(key);
        if (step == null) {
            step = find(key);
            if (steps.size() < MAX_REMEMBERED_KEYS) {
                steps.put(key, step);
            }
        }
        return step;
    }

    private Step find(String key) {
        JsonPaths exact = children.get(key);
        if (exact != null) {
            return new Step(exact, true);
        }
        return children.entrySet().stream()
                .filter(child -> child.getKey().equalsIgnoreCase(key.strip()))
                .map(child -> new Step(child.getValue(), false))
                .findFirst()
                .orElse(NOWHERE);
    }

    /** The fields whose value is here, as positions in {@link Source#fields}. */
    int[] fields() {
        return fields;
    }

    boolean hasChildren() {
        return !children.isEmpty();
    }
}
