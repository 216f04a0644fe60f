package dev.riffle.jobs.ledger;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one shard without reading it. Times are Kafka's.
 *
 * @param oldest no entry that expires is older
 * @param forgotten the time of the newest entry that has expired
 * @param highest no key is higher, by length and then by text. Keys mostly rise, and a higher one needs no lookup.
 */
public record ShardNote(long oldest, long forgotten, String highest) {
    static final ShardNote EMPTY = new ShardNote(Long.MAX_VALUE, Long.MIN_VALUE, "");

    /** Null stands for a shard that has never had an entry. */
    public static ShardNote fromBytes(byte @Nullable [] bytes) {
        if (bytes == null) {
            return EMPTY;
        }
        ByteReader in = new ByteReader(bytes);
        return new ShardNote(in.signed(), in.signed(), in.text());
    }

    public byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        out.signed(oldest);
        out.signed(forgotten);
        out.text(highest);
        return out.toBytes();
    }

    /** For the entries of both. */
    public ShardNote plus(ShardNote other) {
        return new ShardNote(
                Math.min(oldest, other.oldest),
                Math.max(forgotten, other.forgotten),
                mayHave(other.highest) ? highest : other.highest);
    }

    boolean mayHave(String key) {
        return key.length() == highest.length() ? key.compareTo(highest) <= 0 : key.length() < highest.length();
    }

    ShardNote with(String key, Entry entry) {
        return plus(new ShardNote(entry.expires() ? entry.stamp().time() : Long.MAX_VALUE, Long.MIN_VALUE, key));
    }
}
