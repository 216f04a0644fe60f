package dev.riffle.store;

import dev.riffle.RiffleException;

/** The store does not answer for now; the same call may succeed later. */
public final class StoreUnavailableException extends RiffleException {
    private static final long serialVersionUID = 1;

    StoreUnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
