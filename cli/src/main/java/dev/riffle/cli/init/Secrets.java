package dev.riffle.cli.init;

import java.util.List;
import java.util.Locale;

/** Puts environment variables in the place of passwords, since a definition ends up in version control. */
final class Secrets {
    private Secrets() {}

    static String property(String key, String value, List<String> warnings) {
        if (!key.matches("(?i).*(password|secret|jaas|token|credential|\\.key$).*")) {
            return Yaml.text(value);
        }
        String variable = "KAFKA_" + key.toUpperCase(Locale.ROOT).replaceAll("\\W", "_");
        warnings.add("Set the environment variable " + variable + " to the value of " + key + " before you run.");
        return Yaml.quoted("${" + variable + "}");
    }

    static String url(String url, List<String> warnings) {
        if (!url.contains("@")) {
            return Yaml.text(url);
        }
        warnings.add("Set the environment variable REGISTRY_LOGIN to the registry's user:password before you run.");
        return Yaml.quoted(url.replaceFirst("//.*@", "//\\${REGISTRY_LOGIN}@"));
    }
}
