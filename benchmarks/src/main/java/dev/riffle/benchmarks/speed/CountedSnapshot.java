package dev.riffle.benchmarks.speed;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Shape;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A snapshot that counts the bytes fetched from it. */
final class CountedSnapshot implements Snapshot {
    private final Snapshot snapshot;
    long fetched;

    CountedSnapshot(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    long bytes() {
        return partitions().values().stream()
                .flatMap(List::stream)
                .mapToLong(BlockInfo::bytes)
                .sum();
    }

    /** The bytes of the blocks that an earlier snapshot lacks. */
    long bytesBeyond(Snapshot earlier) {
        Set<Long> known = earlier.partitions().values().stream()
                .flatMap(List::stream)
                .map(BlockInfo::id)
                .collect(Collectors.toSet());
        return partitions().values().stream()
                .flatMap(List::stream)
                .filter(block -> !known.contains(block.id()))
                .mapToLong(BlockInfo::bytes)
                .sum();
    }

    @Override
    public Shape shape() {
        return snapshot.shape();
    }

    @Override
    public long number() {
        return snapshot.number();
    }

    @Override
    public Map<Long, List<BlockInfo>> partitions() {
        return snapshot.partitions();
    }

    @Override
    public List<byte[]> fetch(long partition, List<BlockInfo> blocks) {
        fetched += blocks.stream().mapToLong(BlockInfo::bytes).sum();
        return snapshot.fetch(partition, blocks);
    }
}
