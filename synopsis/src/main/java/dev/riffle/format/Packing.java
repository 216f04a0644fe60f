package dev.riffle.format;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;

/**
 * Longs in as few bits as their spread needs. That is smaller than varints under zlib, and many times faster either way.
 *
 * <pre>
 * for each frame of 128: least value | width | each value less the least, in that many bits, filling words from their low end
 * </pre>
 */
final class Packing {
    /** One stray value widens no more than so many. */
    private static final int FRAME = 128;

    private Packing() {}

    static void write(ByteWriter out, long[] values, int count) {
        for (int from = 0; from < count; from += FRAME) {
            writeFrame(out, values, from, Math.min(count, from + FRAME));
        }
    }

    private static void writeFrame(ByteWriter out, long[] values, int from, int to) {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int i = from; i < to; i++) {
            least = Math.min(least, values[i]);
            greatest = Math.max(greatest, values[i]);
        }
        int width = Long.SIZE - Long.numberOfLeadingZeros(greatest - least);
        out.signed(least);
        out.count(width);
        long word = 0;
        int used = 0;
        for (int i = from; i < to; i++) {
            long bits = values[i] - least;
            word |= bits << used;
            used += width;
            if (used >= Long.SIZE) {
                out.fixed(word);
                used -= Long.SIZE;
                word = used == 0 ? 0 : bits >>> (width - used);
            }
        }
        if (used > 0) {
            out.fixed(word);
        }
    }

    /** Into the first so many places. */
    static void read(ByteReader in, long[] values, int count) {
        long[] words = new long[FRAME + 1];
        for (int from = 0; from < count; from += FRAME) {
            readFrame(in, words, values, from, Math.min(FRAME, count - from));
        }
    }

    private static void readFrame(ByteReader in, long[] words, long[] values, int from, int count) {
        long least = in.signed();
        int width = in.count();
        if (width > Long.SIZE) {
            throw ByteReader.damaged("a value has " + width + " bits");
        }
        in.fixed(words, (count * width + Long.SIZE - 1) / Long.SIZE);
        long mask = width == 0 ? 0 : -1L >>> (Long.SIZE - width);
        for (int i = 0, bit = 0; i < count; i++, bit += width) {
            // Shifts count modulo 64. The next word comes in two steps, since one cannot move it out altogether.
            long bits = (words[bit >>> 6] >>> bit) | (words[(bit >>> 6) + 1] << 1 << ~bit);
            values[from + i] = least + (bits & mask);
        }
    }
}
