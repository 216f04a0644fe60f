package dev.riffle.store;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Lets a text column hold any Java string. PostgreSQL refuses NUL, and half a surrogate pair has no UTF-8, so these are
 * written as a backslash, {@code u} and four hex digits, and so is a backslash that stands before a {@code u}.
 */
final class StoredText {
    private static final Pattern UNSTORABLE = Pattern.compile("[\\x00\\p{Cs}]|\\\\(?=u)");
    private static final Pattern ESCAPE = Pattern.compile("\\\\u([0-9a-f]{4})");

    private StoredText() {}

    static String escape(String text) {
        return UNSTORABLE
                .matcher(text)
                .replaceAll(
                        match -> String.format("\\\\u%04x", (int) match.group().charAt(0)));
    }

    /** For text that is only shown, in a database of any encoding. It is read back with its escapes. */
    static String ascii(String text) {
        return text.chars()
                .mapToObj(unit -> unit < 0x80 ? Character.toString(unit) : String.format("\\u%04x", unit))
                .collect(Collectors.joining());
    }

    static String unescape(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(
                        match -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(match.group(1), 16))));
    }
}
