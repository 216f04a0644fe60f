package dev.riffle.block;

/**
 * What a reader knows of a block before it fetches it: one row of the index table.
 *
 * @param id a hash of the block's content, and so its checksum; unique among a partition's live blocks
 * @param era the era of its partition that the block belongs to
 * @param family the family of cells or the sketched column; empty for the header and for rows
 * @param rowsSeen the stream rows that the block's cells describe; in a header, the era's
 * @param rowsStored the rows written in the block; in a header, the rows that the era holds
 * @param cells the cells in the block; in a header, the era's
 * @param lowestRank in a block of rows, the least draw over inclusion probability when it was written; else 0
 * @param bytes the length of the payload
 * @param bounds the encoded bounds of the index columns, by which a query skips the block; in a header, a checksum of
 *     the ids, ranks and bounds of the blocks of rows, or nothing
 */
@SuppressWarnings("ArrayRecordComponent") // Blocks are told apart by id, never by equals.
public record BlockInfo(
        long id,
        int era,
        Shelf shelf,
        Content content,
        String family,
        long rowsSeen,
        int rowsStored,
        int cells,
        double lowestRank,
        int bytes,
        byte[] bounds) {
    public void write(ByteWriter out) {
        out.fixed(id);
        out.count(era);
        out.text(shelf.label());
        out.text(content.label());
        out.text(family);
        out.signed(rowsSeen);
        out.count(rowsStored);
        out.count(cells);
        out.real(lowestRank);
        out.count(bytes);
        out.bytes(bounds);
    }

    public static BlockInfo read(ByteReader in) {
        return new BlockInfo(
                in.fixed(),
                in.count(),
                Shelf.labelled(in.text()),
                Content.labelled(in.text()),
                in.text(),
                in.signed(),
                in.count(),
                in.count(),
                in.real(),
                in.count(),
                in.bytes());
    }
}
