package dev.riffle.store;

import java.io.Serializable;

/**
 * A record that could not be decoded, and was counted and skipped. Public API.
 *
 * @param position the record's Kafka offset, or its place in a file
 * @param excerpt the start of the record; like the reason, it is cut to {@link #MAX_TEXT} characters
 */
public record Rejection(String source, long position, String reason, String excerpt) implements Serializable {
    public static final int MAX_TEXT = 1000;

    public Rejection {
        reason = cut(reason);
        excerpt = cut(excerpt);
    }

    private static String cut(String text) {
        if (text.length() <= MAX_TEXT) {
            return text;
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(MAX_TEXT - 1)) ? MAX_TEXT - 1 : MAX_TEXT);
    }
}
