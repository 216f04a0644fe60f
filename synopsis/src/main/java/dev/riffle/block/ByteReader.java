package dev.riffle.block;

import dev.riffle.RiffleException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Reads what {@link ByteWriter} wrote, and throws {@link RiffleException} where the bytes cannot be right. */
public final class ByteReader {
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final byte[] buffer;
    private int position;

    public ByteReader(byte[] buffer) {
        this.buffer = buffer;
    }

    /** Reads a format version, and refuses one above the newest that this release knows. */
    public int version(String what, int newest) {
        int version = count();
        if (version < 1) {
            throw damaged("a " + what + " has format version 0");
        }
        if (version > newest) {
            throw new RiffleException("A " + what + " has format version " + version + ", but this Riffle reads up to "
                    + newest + ". Upgrade Riffle.");
        }
        return version;
    }

    public boolean hasMore() {
        return position < buffer.length;
    }

    public boolean flag() {
        return count() != 0;
    }

    public int count() {
        long value = varint();
        if (value < 0 || value > Integer.MAX_VALUE) {
            throw damaged("a count is " + value);
        }
        return (int) value;
    }

    /** A count of items that follow, each of at least one byte, and so safe to allocate. */
    public int length() {
        int length = count();
        need(length);
        return length;
    }

    public long signed() {
        long value = varint();
        return (value >>> 1) ^ -(value & 1);
    }

    public long fixed() {
        need(Long.BYTES);
        position += Long.BYTES;
        return (long) LONGS.get(buffer, position - Long.BYTES);
    }

    /** Reads so many into the start of an array. */
    public void fixed(long[] values, int count) {
        if (count > (buffer.length - position) / Long.BYTES) {
            throw endsEarly((int) Math.min(Integer.MAX_VALUE, (long) count * Long.BYTES - (buffer.length - position)));
        }
        for (int i = 0; i < count; i++) {
            values[i] = (long) LONGS.get(buffer, position + i * Long.BYTES);
        }
        position += count * Long.BYTES;
    }

    double real() {
        return Double.longBitsToDouble(fixed());
    }

    public byte[] bytes() {
        int length = length();
        position += length;
        return Arrays.copyOfRange(buffer, position - length, position);
    }

    public String text() {
        int length = length();
        position += length;
        return new String(buffer, position - length, length, StandardCharsets.UTF_8);
    }

    public static RiffleException damaged(String detail) {
        return new RiffleException("The stored synopsis is damaged: " + detail);
    }

    private long varint() {
        long value = 0;
        for (int shift = 0, at = position; shift < Long.SIZE; shift += 7) {
            if (at == buffer.length) {
                throw endsEarly(1);
            }
            byte next = buffer[at++];
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                position = at;
                return value;
            }
        }
        throw damaged("a number has more than 64 bits");
    }

    private void need(int bytes) {
        if (bytes > buffer.length - position) {
            throw endsEarly(bytes - (buffer.length - position));
        }
    }

    private static RiffleException endsEarly(int missing) {
        return damaged("it ends " + missing + " bytes early");
    }
}
