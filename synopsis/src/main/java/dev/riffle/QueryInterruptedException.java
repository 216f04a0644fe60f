package dev.riffle;

/** The thread of a query was interrupted, which is how a query is cancelled. It stays interrupted. Public API. */
public final class QueryInterruptedException extends RiffleException {
    private static final long serialVersionUID = 1;

    private QueryInterruptedException() {
        super("The query was interrupted.");
    }

    /** Called from every loop whose length a statement or the data decides. It costs one read of a field. */
    public static void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw new QueryInterruptedException();
        }
    }
}
