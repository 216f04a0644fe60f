package dev.riffle.client.jdbc;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Work on a thread of its own, so that a timeout or a cancel frees the caller at once, even from a store that hangs, and
 * never interrupts a thread of the application.
 */
final class Call<T> {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "riffle-jdbc");
        thread.setDaemon(true);
        return thread;
    });

    private final FutureTask<T> task;

    Call(Callable<T> work) {
        task = new FutureTask<>(work);
    }

    /** Waits for at most this many seconds, or without end for 0. */
    T run(int seconds) throws SQLException {
        THREADS.execute(task);
        try {
            return seconds == 0 ? task.get() : task.get(seconds, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw Failures.timedOut(seconds);
        } catch (CancellationException e) {
            throw Failures.cancelled();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Failures.cancelled();
        } catch (ExecutionException e) {
            throw Failures.of(requireNonNull(e.getCause()));
        } finally {
            cancel();
        }
    }

    void cancel() {
        task.cancel(true);
    }
}
