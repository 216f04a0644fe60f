package dev.riffle.cli.init;

import dev.riffle.row.Type;

/**
 * What a column's values look like.
 *
 * @param format that of a date or a timestamp, and empty for none
 * @param doubt what the user must decide or check, and empty for nothing
 */
record Guess(Type type, String format, String doubt) {
    static Guess of(Type type) {
        return new Guess(type, "", "");
    }

    /** Keeps the text as it is, rather than reading it in one of several ways. */
    static Guess undecided(String doubt) {
        return new Guess(Type.STRING, "", doubt);
    }
}
