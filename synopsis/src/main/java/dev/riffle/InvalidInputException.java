package dev.riffle;

import org.jspecify.annotations.Nullable;

/** A failure that the user's definition, query, argument or data caused, so that retrying cannot help. Public API. */
public class InvalidInputException extends RiffleException {
    private static final long serialVersionUID = 1;

    public InvalidInputException(String message) {
        super(message);
    }

    public InvalidInputException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
