package dev.riffle.block;

/** A block with its compressed payload: one entry of keyed state, and one row of the cluster table. */
@SuppressWarnings("ArrayRecordComponent") // Blocks are told apart by id, never by equals.
public record Block(BlockInfo info, byte[] payload) {
    private static final int VERSION = 1;

    public byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        out.count(VERSION);
        info.write(out);
        out.bytes(payload);
        return out.toBytes();
    }

    public static Block fromBytes(byte[] bytes) {
        ByteReader in = new ByteReader(bytes);
        in.version("block", VERSION);
        return new Block(BlockInfo.read(in), in.bytes());
    }
}
