package dev.riffle.block;

import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A known reason for which a snapshot may differ from its source.
 *
 * @param subject the name of the column if the cause {@linkplain Cause#isOfColumn is of one}, the offsets for {@link
 *     Cause#LOST}, and else empty
 * @param count how many events or rows it concerns. It falls again where a later change replaces such a row.
 */
public record Doubt(Cause cause, String subject, long count) implements Serializable {
    /** The names are stored. */
    public enum Cause {
        /** Kafka deleted offsets before they were read. */
        LOST,
        /** A change could not be read or applied. */
        REJECTED,
        /** A truncate could not be placed among the other changes. */
        TRUNCATED,
        /** The ledger is incomplete, and did not know an event's key. */
        UNCHECKED,
        /** The definition turns the ledger off. */
        TRUSTED,
        /** The change stream has no key. */
        KEYLESS,
        /** Nothing tells which of two changes of one row came last. */
        UNORDERED,
        /** A record came after the keys of its time had been forgotten. */
        LATE,
        /** Events lack the column's field. */
        ABSENT,
        /** The source has infinity or NaN in the column. */
        NOT_FINITE,
        /** The converter may have written the column's default for NULL. */
        DEFAULTED,
        /** The column changed in the source without an event. */
        UNANNOUNCED;

        /** Throws if a stored name is none of these. */
        public static Cause named(String name) {
            try {
                return valueOf(name);
            } catch (IllegalArgumentException e) {
                throw ByteReader.damaged("a doubt has the unknown cause '" + name + "'");
            }
        }

        /** Whether it leaves the rows, and all their other columns, as the source has them. */
        public boolean isOfColumn() {
            return this == ABSENT || this == NOT_FINITE || this == DEFAULTED || this == UNANNOUNCED;
        }
    }

    /** One for each cause and subject whose counts do not cancel out, in their order. */
    public static List<Doubt> sum(Collection<Doubt> doubts) {
        Map<Doubt, Long> counts =
                new TreeMap<>(Comparator.comparing(Doubt::cause).thenComparing(Doubt::subject));
        doubts.forEach(doubt -> counts.merge(doubt, doubt.count, Long::sum));
        return counts.entrySet().stream()
                .filter(entry -> entry.getValue() != 0)
                .map(entry -> new Doubt(entry.getKey().cause, entry.getKey().subject, entry.getValue()))
                .toList();
    }
}
