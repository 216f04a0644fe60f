package dev.riffle.jobs.decode;

import dev.riffle.jobs.ledger.Stamp;
import dev.riffle.jobs.ledger.Version;
import org.jspecify.annotations.Nullable;

/**
 * How a record came.
 *
 * @param key the message key, if it has one
 * @param partition the Kafka partition, or -1 for a file
 * @param time the Kafka timestamp, or {@link Stamp#TIMELESS}
 * @param isAlone whether all records come this one way, and so in order
 */
@SuppressWarnings("ArrayRecordComponent") // Deliveries are never compared.
public record Delivery(byte @Nullable [] key, int partition, long time, boolean isAlone) {
    public static final Delivery FILE = ofFile(null);

    public static Delivery ofFile(byte @Nullable [] key) {
        return new Delivery(key, Stamp.FILE.partition(), Stamp.TIMELESS, true);
    }

    Stamp stamp(@Nullable Version version, String table) {
        return new Stamp(version, table.hashCode(), partition, time);
    }
}
