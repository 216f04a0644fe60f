package dev.riffle.store;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A synopsis's head and its job's latest report at one moment, and whether that makes it stale. Every time is by the
 * store's clock.
 *
 * @param report null if no job has reported, as in a store of format 1
 */
public record Standing(Head head, @Nullable TimedPulse report, Instant now) {
    private static final int MISSED_INTERVALS = 3;

    /** For a slow checkpoint or a restart. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    public JobPhase state() {
        if (report == null) {
            return JobPhase.UNKNOWN;
        }
        Pulse pulse = report.pulse();
        Duration limit = pulse.publishEvery().multipliedBy(MISSED_INTERVALS).plus(GRACE);
        if (pulse.isFinished()) {
            return JobPhase.FINISHED;
        } else if (age(report.at()).compareTo(limit) > 0) {
            return JobPhase.SILENT;
        }
        return pulse.behind().orElse(Duration.ZERO).compareTo(limit) > 0 ? JobPhase.BEHIND : JobPhase.LIVE;
    }

    /** The time since a moment, and none if the clock has been set back to before it. */
    public Duration age(Instant moment) {
        return moment.isAfter(now) ? Duration.ZERO : Duration.between(moment, now);
    }

    /** The last moment at which the synopsis was not known to lack anything. */
    public Instant caughtUpAt() {
        return report == null
                ? head.publishedAt()
                : report.at().minus(report.pulse().behind().orElse(Duration.ZERO));
    }

    /** That moment, if the synopsis is stale. */
    public Optional<Instant> staleSince() {
        JobPhase state = state();
        return state == JobPhase.BEHIND || state == JobPhase.SILENT ? Optional.of(caughtUpAt()) : Optional.empty();
    }

    /** What to tell with each answer, if the synopsis is stale. */
    public Optional<String> warning() {
        return staleSince()
                .map(since ->
                        "'" + head.name() + "' is stale since " + moment(since) + ": " + cause(requireNonNull(report)));
    }

    private String cause(TimedPulse last) {
        if (state() == JobPhase.SILENT) {
            return "its job last reported at " + moment(last.at()) + ", and has stopped or hangs.";
        }
        return last.pulse().lag().isPresent()
                ? String.format(
                        Locale.ROOT,
                        "its job runs, but is %,d offset(s) behind Kafka.",
                        last.pulse().lag().getAsLong())
                : "its job runs, but gets no answer from Kafka.";
    }

    private static String moment(Instant moment) {
        return moment.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
