package dev.riffle.definition;

import dev.riffle.InvalidInputException;
import java.util.Optional;

/** Applies {@code --set a.b=value} to a definition before it is checked. */
final class Overrides {
    static final String OPTION = "--set";

    /** Below this path the dots belong to the key. */
    private static final String PROPERTIES = "source.kafka.properties";

    private Overrides() {}

    static void apply(Setting root, String override) {
        int equals = override.indexOf('=');
        if (equals <= 0) {
            throw new InvalidInputException(OPTION + " takes KEY=VALUE, such as " + OPTION + " budget=50000.");
        }
        String path = override.substring(0, equals).strip();
        String value = override.substring(equals + 1);
        String place = OPTION + " " + path;

        Setting parent = root;
        String key = path;
        while (key.contains(".") && !parent.path().equals(PROPERTIES)) {
            parent = descend(parent, key.substring(0, key.indexOf('.')), place);
            key = key.substring(key.indexOf('.') + 1);
        }
        boolean isCollection = (value.startsWith("[") || value.startsWith("{"))
                && !parent.path().equals(PROPERTIES);
        Setting setting = isCollection
                ? new YamlSettings(line -> place, null).parse(value, path)
                : new Setting(place, path, new Setting.Scalar(value, () -> value, value.isEmpty()));
        parent.entries().put(key, setting);
    }

    private static Setting descend(Setting parent, String key, String place) {
        Optional<Setting> existing = parent.find(key);
        if (existing.filter(Setting::isMapping).isPresent()) {
            return existing.get();
        }
        Setting child = Setting.emptyMapping(place, parent.childPath(key));
        if (existing.isPresent()) {
            if (!parent.path().equals("columns")) {
                throw child.error(child.path() + " has no keys of its own. Set it as a whole.");
            }
            // A column's short form is its type.
            child.entries().put("type", existing.get());
        }
        parent.entries().put(key, child);
        return child;
    }
}
