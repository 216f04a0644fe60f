package dev.riffle.cli.init;

import dev.riffle.store.Excerpts;
import java.util.Locale;

/** Spells text so that a definition reads it back unchanged. */
public final class Yaml {
    private Yaml() {}

    static String text(String text) {
        if (text.matches("[A-Za-z_][\\w./-]*") && !text.equalsIgnoreCase("null")) {
            return text;
        }
        return quoted(text.replace("${", "$${"));
    }

    /** Leaves environment variables to be read. */
    static String quoted(String text) {
        return '"' + visible(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    /** Without the characters that end a line or that YAML does not allow. */
    public static String visible(String text) {
        StringBuilder visible = new StringBuilder();
        Excerpts.printable(text)
                .chars()
                .forEach(c -> visible.append(
                        c == 0x2028 || c == 0x2029 || c == 0xFEFF || c >= 0xFFFE
                                ? String.format(Locale.ROOT, "\\u%04x", c)
                                : String.valueOf((char) c)));
        return visible.toString();
    }
}
