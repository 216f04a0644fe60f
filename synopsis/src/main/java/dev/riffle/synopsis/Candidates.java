package dev.riffle.synopsis;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.format.RowCodec;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A condenser's candidates in order. They are encoded while they are fresh, which spares the cache and the collector. */
final class Candidates {
    private static final int CHUNK_ROWS = 512;

    private final Schema schema;
    private final List<byte[]> chunks = new ArrayList<>();
    private final List<Row> open = new ArrayList<>();
    private final BitSet removals = new BitSet();
    private int size;

    Candidates(Schema schema) {
        this.schema = schema;
    }

    int size() {
        return size;
    }

    void add(Row row, boolean removes) {
        removals.set(size++, removes);
        open.add(row);
        if (open.size() == CHUNK_ROWS) {
            close();
        }
    }

    void write(ByteWriter out) {
        close();
        out.bytes(removals.toByteArray());
        out.count(chunks.size());
        chunks.forEach(out::bytes);
    }

    /** Reads the rows into the list, and returns the places of those that are removed. */
    static BitSet read(ByteReader in, Schema schema, List<Row> rows) {
        BitSet removals = BitSet.valueOf(in.bytes());
        for (int left = in.length(); left > 0; left--) {
            rows.addAll(RowCodec.read(new ByteReader(in.bytes()), schema).rows());
        }
        return removals;
    }

    private void close() {
        ByteWriter chunk = new ByteWriter();
        RowCodec.write(chunk, schema, open);
        chunks.add(chunk.toBytes());
        open.clear();
    }
}
