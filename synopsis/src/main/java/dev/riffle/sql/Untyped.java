package dev.riffle.sql;

import dev.riffle.row.Type;
import org.jspecify.annotations.Nullable;

/** A string literal, or NULL if it has no text, that takes its type from where it is used. */
record Untyped(@Nullable String text) implements Placeholder {
    static final Untyped NULL = new Untyped(null);

    @Override
    public Type type() {
        return text == null ? Type.LONG : Type.STRING;
    }
}
