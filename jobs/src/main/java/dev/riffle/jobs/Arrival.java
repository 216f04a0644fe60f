package dev.riffle.jobs;

import dev.riffle.row.Row;
import dev.riffle.store.Gap;
import dev.riffle.store.Position;
import dev.riffle.store.Rejection;
import dev.riffle.store.flink.WireType;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;

/**
 * One record of a source: a row, a rejection, or neither (a tombstone, say), which only moves the position on. The task that emits it is chained
 * to condense. Each task emits a source's arrivals in order, and those before a barrier are together
 * a prefix of the source.
 *
 * @param next the {@link Position} after this record; for a row or a rejection, above that of every earlier record
 */
public record Arrival(
        String source,
        long next,
        String fingerprint,
        @Nullable Row row,
        @Nullable Rejection rejection,
        @Nullable Gap gap) {
    /** The type that a source of arrivals declares, so that they are neither copied nor serialised. */
    public static final TypeInformation<Arrival> TYPE = WireType.chained(Arrival.class);

    public static Arrival of(String source, long next, String fingerprint, Row row) {
        return new Arrival(source, next, fingerprint, row, null, null);
    }

    public static Arrival rejected(String source, long next, String fingerprint, Rejection rejection) {
        return new Arrival(source, next, fingerprint, null, rejection, null);
    }

    public static Arrival skipped(String source, long next, String fingerprint) {
        return new Arrival(source, next, fingerprint, null, null, null);
    }

    /** Stands for records that the source no longer has. */
    public static Arrival lost(Gap gap, String fingerprint) {
        return new Arrival(gap.source(), gap.last() + 1, fingerprint, null, null, gap);
    }

    public Position position() {
        return new Position(source, next, fingerprint);
    }
}
