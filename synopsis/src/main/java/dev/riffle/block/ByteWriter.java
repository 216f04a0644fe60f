package dev.riffle.block;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes the primitives of the binary format, which {@link ByteReader} reads. */
public final class ByteWriter {
    private byte[] buffer = new byte[256];
    private int size;

    public void flag(boolean value) {
        count(value ? 1 : 0);
    }

    /** A size or position, as a base-128 varint. */
    public void count(int value) {
        if (value < 0) {
            throw new IllegalArgumentException("A count cannot be " + value);
        }
        varint(value);
    }

    /** Any long, as a zigzag varint. */
    public void signed(long value) {
        varint((value << 1) ^ (value >> 63));
    }

    /** Eight bytes, the highest first. */
    public void fixed(long value) {
        reserve(Long.BYTES);
        ByteReader.LONGS.set(buffer, size, value);
        size += Long.BYTES;
    }

    public void real(double value) {
        fixed(Double.doubleToLongBits(value));
    }

    public void bytes(byte[] value) {
        count(value.length);
        reserve(value.length);
        System.arraycopy(value, 0, buffer, size, value.length);
        size += value.length;
    }

    public void text(String value) {
        bytes(value.getBytes(StandardCharsets.UTF_8));
    }

    public int size() {
        return size;
    }

    /** Starts again, in the same buffer. */
    public void clear() {
        size = 0;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer, size);
    }

    private void varint(long value) {
        reserve(10);
        byte[] bytes = buffer;
        int at = size;
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            bytes[at++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[at] = (byte) rest;
        size = at + 1;
    }

    private void reserve(int more) {
        if (more > buffer.length - size) {
            buffer = Arrays.copyOf(buffer, Math.max(Math.addExact(size, more), buffer.length * 2));
        }
    }
}
