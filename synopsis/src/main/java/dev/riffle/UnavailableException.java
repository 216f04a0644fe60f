package dev.riffle;

import org.jspecify.annotations.Nullable;

/** Something that Riffle reads or writes is away for now. A job waits for it without limit. */
public abstract class UnavailableException extends RiffleException {
    private static final long serialVersionUID = 1;

    protected UnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
