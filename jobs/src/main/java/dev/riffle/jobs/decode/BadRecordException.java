package dev.riffle.jobs.decode;

/** Why one record is rejected. It has no stack trace, since a stream may consist of nothing else. */
final class BadRecordException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String reason;

    BadRecordException(String reason) {
        super(reason, null, false, false);
        this.reason = reason;
    }

    String reason() {
        return reason;
    }
}
