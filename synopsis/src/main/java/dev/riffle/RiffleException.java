package dev.riffle;

import org.jspecify.annotations.Nullable;

/** A failure whose message can be shown to a user as it is. Public API. */
public class RiffleException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RiffleException(String message) {
        super(message);
    }

    public RiffleException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
