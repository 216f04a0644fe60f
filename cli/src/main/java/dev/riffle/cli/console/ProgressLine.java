package dev.riffle.cli.console;

import java.time.Duration;

/** Rows and their rate: one line that is redrawn on a terminal, and elsewhere a line now and then if it has changed. */
public final class ProgressLine {
    private final Console console;
    private final long intervalNanos;
    private long shownAt = System.nanoTime();
    private long shownRows;
    private String shown = "";

    public ProgressLine(Console console) {
        this.console = console;
        this.intervalNanos = Duration.ofSeconds(console.isTerminal() ? 1 : 3).toNanos();
    }

    public void update(long rows, String details) {
        long now = System.nanoTime();
        if (now - shownAt < intervalNanos) {
            return;
        }
        // After a failover the count starts again.
        long rate = Math.round((double) Math.max(0, rows - shownRows) * 1e9 / (double) (now - shownAt));
        String state = rows + details;
        if (console.isTerminal() || !state.equals(shown)) {
            console.progress(Text.count(rows) + " rows, " + Text.count(rate) + " rows/s" + details);
        }
        shown = state;
        shownAt = now;
        shownRows = rows;
    }
}
