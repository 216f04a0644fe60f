package dev.riffle.format;

import dev.riffle.block.Block;
import dev.riffle.block.BlockDiff;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the live blocks of one era, and compresses only those that were not live before. */
public final class BlockWriter {
    private final int era;
    private final Map<Long, BlockInfo> before;
    private final Map<Long, BlockInfo> live = new LinkedHashMap<>();
    private final List<Block> added = new ArrayList<>();

    public BlockWriter(int era, Map<Long, BlockInfo> before) {
        this.era = era;
        this.before = before;
    }

    public BlockInfo put(BlockLabel label, ByteWriter content) {
        return put(label, content, true);
    }

    BlockInfo put(BlockLabel label, ByteWriter content, boolean compresses) {
        byte[] bytes = content.toBytes();
        long id = Payloads.id(era, label, bytes);
        BlockInfo info = before.get(id);
        if (info == null) {
            byte[] payload = Payloads.seal(bytes, compresses);
            info = label.info(id, era, payload.length);
            added.add(new Block(info, payload));
        }
        keep(info);
        return info;
    }

    public void keep(BlockInfo info) {
        if (live.put(info.id(), info) != null) {
            throw new IllegalStateException("Two live blocks have the id " + info.id());
        }
    }

    /** The bytes of the blocks that were not live before. */
    public long addedBytes() {
        return added.stream().mapToLong(block -> block.info().bytes()).sum();
    }

    public Map<Long, BlockInfo> live() {
        return live;
    }

    public BlockDiff changes() {
        return new BlockDiff(
                added,
                before.values().stream()
                        .filter(info -> !live.containsKey(info.id()))
                        .toList());
    }
}
