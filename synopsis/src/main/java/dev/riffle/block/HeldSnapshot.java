package dev.riffle.block;

import static java.util.Objects.requireNonNull;

import dev.riffle.definition.Shape;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A snapshot whose blocks are all on the heap, by partition and id. */
public record HeldSnapshot(Shape shape, long number, Map<Long, Map<Long, Block>> blocks) implements Snapshot {
    public static HeldSnapshot of(Shape shape, long number, Map<Long, List<Block>> partitions) {
        Map<Long, Map<Long, Block>> blocks = new TreeMap<>();
        partitions.forEach((id, own) -> blocks.put(
                id, own.stream().collect(Collectors.toMap(block -> block.info().id(), block -> block))));
        return new HeldSnapshot(shape, number, blocks);
    }

    @Override
    public Map<Long, List<BlockInfo>> partitions() {
        Map<Long, List<BlockInfo>> partitions = new TreeMap<>();
        blocks.forEach((partition, byId) -> partitions.put(
                partition, byId.values().stream().map(Block::info).toList()));
        return partitions;
    }

    @Override
    public List<byte[]> fetch(long partition, List<BlockInfo> wanted) {
        Map<Long, Block> byId = requireNonNull(blocks.get(partition));
        return wanted.stream()
                .map(info -> requireNonNull(byId.get(info.id())).payload())
                .toList();
    }
}
