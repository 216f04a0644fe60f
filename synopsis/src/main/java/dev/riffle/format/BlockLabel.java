package dev.riffle.format;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;

/** What a block's {@link BlockInfo} says beyond its id and size. */
@SuppressWarnings("ArrayRecordComponent") // Labels are never compared.
public record BlockLabel(
        Shelf shelf,
        Content content,
        String family,
        long rowsSeen,
        int rowsStored,
        int cells,
        double lowestRank,
        byte[] bounds) {
    public static BlockLabel of(Shelf shelf, Content content, String family) {
        return new BlockLabel(shelf, content, family, 0, 0, 0, 0, new byte[0]);
    }

    public BlockLabel counting(long seen, int stored, int cellCount) {
        return new BlockLabel(shelf, content, family, seen, stored, cellCount, lowestRank, bounds);
    }

    static BlockLabel of(BlockInfo info) {
        return new BlockLabel(
                info.shelf(),
                info.content(),
                info.family(),
                info.rowsSeen(),
                info.rowsStored(),
                info.cells(),
                info.lowestRank(),
                info.bounds());
    }

    BlockInfo info(long id, int era, int bytes) {
        return new BlockInfo(id, era, shelf, content, family, rowsSeen, rowsStored, cells, lowestRank, bytes, bounds);
    }
}
