package dev.riffle.format;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;
import dev.riffle.definition.Shape;
import dev.riffle.row.Columns;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import java.util.List;

/** A block of rows, with the number of the run that it was written in. */
public record RowBlock(long run, Columns rows) {
    /** {@code number} counts the blocks of the run, so that two blocks of equal rows have different ids. */
    public static BlockInfo write(
            BlockWriter writer, Shape shape, Shelf shelf, long run, int number, List<Row> rows, double lowestRank) {
        ByteWriter out = new ByteWriter();
        out.signed(run);
        out.count(number);
        RowCodec.write(out, shape.schema(), rows);
        byte[] bounds = Region.around(Region.scales(shape), rows).toBytes();
        return writer.put(new BlockLabel(shelf, Content.ROWS, "", 0, rows.size(), 0, lowestRank, bounds), out);
    }

    public static RowBlock read(Schema schema, BlockInfo info, byte[] payload) {
        ByteReader in = Payloads.open(info, payload);
        long run = in.signed();
        in.count();
        return new RowBlock(run, RowCodec.read(in, schema));
    }
}
