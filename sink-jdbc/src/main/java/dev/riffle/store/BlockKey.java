package dev.riffle.store;

import com.dynatrace.hash4j.hashing.Hashing;
import java.util.Collection;

/** Names a live block of a synopsis. The id alone does not, since two partitions can hold equal blocks. */
public record BlockKey(long partition, long id) {
    /** The sum of the keys' hashes, so that a publish can bring it up to date from its changes alone. */
    static long checksum(Collection<BlockKey> keys) {
        return keys.stream()
                .mapToLong(key -> Hashing.komihash5_0().hashLongLongToLong(key.partition, key.id))
                .sum();
    }
}
