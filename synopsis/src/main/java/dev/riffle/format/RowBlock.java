package dev.riffle.format;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;
import dev.riffle.row.Columns;
import dev.riffle.row.Schema;

/** A block of rows, with the number of the run that it was written in. */
public record RowBlock(long run, Columns rows) {
    /** Compression would take most of the time of writing and reading a block, so it must have this much to work on. */
    private static final double LOOSE_SHARE = 0.25;

    /** {@code number} counts the blocks of the run, so that two blocks of equal rows have different ids. */
    public BlockInfo write(BlockWriter writer, Shelf shelf, int number, double lowestRank, Region region) {
        ByteWriter out = new ByteWriter();
        out.signed(run);
        out.count(number);
        int loose = RowCodec.write(out, rows);
        return writer.put(
                new BlockLabel(shelf, Content.ROWS, "", 0, rows.size(), 0, lowestRank, region.toBytes()),
                out,
                loose > LOOSE_SHARE * out.size());
    }

    public static RowBlock read(Schema schema, BlockInfo info, byte[] payload) {
        ByteReader in = Payloads.open(info, payload);
        long run = in.signed();
        in.count();
        return new RowBlock(run, RowCodec.read(in, schema));
    }
}
