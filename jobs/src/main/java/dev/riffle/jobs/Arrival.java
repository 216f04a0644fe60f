package dev.riffle.jobs;

import dev.riffle.row.Row;
import dev.riffle.store.Gap;
import dev.riffle.store.Position;
import dev.riffle.store.Rejection;
import dev.riffle.store.flink.WireType;
import java.nio.ByteBuffer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;

/**
 * One record of a source: a row, a change, a rejection, or none of them (a tombstone, say), which only moves the position
 * on. The task that emits it is chained to condense. Each task emits a source's arrivals in order, and those before a
 * barrier are together a prefix of the source.
 *
 * @param next the {@link Position} after this record; for a row or a rejection, above that of every earlier record
 * @param removed the row that an update or a delete takes away, before {@code row} is added
 * @param bytes the record, if it is rejected
 */
public record Arrival(
        String source,
        long next,
        String fingerprint,
        @Nullable Row row,
        @Nullable Row removed,
        @Nullable Rejection rejection,
        @Nullable ByteBuffer bytes,
        @Nullable Gap gap) {
    /** The type that a source of arrivals declares, so that they are neither copied nor serialised. */
    public static final TypeInformation<Arrival> TYPE = WireType.chained(Arrival.class);

    public static Arrival of(String source, long next, String fingerprint, Row row) {
        return new Arrival(source, next, fingerprint, row, null, null, null, null);
    }

    public static Arrival skipped(String source, long next, String fingerprint) {
        return new Arrival(source, next, fingerprint, null, null, null, null, null);
    }

    /** Stands for records that the source no longer has. */
    public static Arrival lost(Gap gap, String fingerprint) {
        return new Arrival(gap.source(), gap.last() + 1, fingerprint, null, null, null, null, gap);
    }

    public Position position() {
        return new Position(source, next, fingerprint);
    }
}
