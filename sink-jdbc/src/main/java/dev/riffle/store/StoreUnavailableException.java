package dev.riffle.store;

import dev.riffle.UnavailableException;

/** The store does not answer for now; the same call may succeed later. */
public final class StoreUnavailableException extends UnavailableException {
    private static final long serialVersionUID = 1;

    StoreUnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
