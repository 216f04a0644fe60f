package dev.riffle.synopsis;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Codes;
import dev.riffle.row.Type;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How many values of a column lie in each of its highest octaves, of either sign. That shows rare huge values which no
 * sample row has. Rows that are deleted stay counted, so only shares of all rows mean anything.
 */
public final class Octaves {
    private static final int KEPT = 24;

    private final Side[] sides = {new Side(), new Side()};
    private long rows;

    /** Values whose size is from {@code low} to twice that make up this share of the rows. */
    public record Band(double low, double share) {}

    /** Adds the first so many codes of a type. That of NULL is 0. */
    void add(Type type, long[] codes, int count) {
        rows += count;
        for (int row = 0; row < count; row++) {
            double value = Codes.number(type, codes[row]);
            if (value != 0) {
                sides[value < 0 ? 1 : 0].add(Math.getExponent(value), 1);
            }
        }
    }

    void merge(Octaves other) {
        rows += other.rows;
        for (int sign = 0; sign < sides.length; sign++) {
            for (int below = 0; below < KEPT; below++) {
                sides[sign].add(other.sides[sign].top - below, other.sides[sign].counts[below]);
            }
        }
    }

    /** The bands of positive or of negative values that lie wholly beyond a size, the highest first. */
    public List<Band> beyond(double size, boolean negative) {
        Side side = sides[negative ? 1 : 0];
        return IntStream.range(0, KEPT)
                .filter(below -> side.counts[below] > 0 && Math.scalb(1.0, side.top - below) > size)
                .mapToObj(below ->
                        new Band(Math.scalb(1.0, side.top - below), (double) side.counts[below] / (double) rows))
                .toList();
    }

    void write(ByteWriter out) {
        out.signed(rows);
        for (Side side : sides) {
            out.signed(side.top);
            Arrays.stream(side.counts).forEach(out::signed);
        }
    }

    void read(ByteReader in) {
        rows = in.signed();
        for (Side side : sides) {
            side.top = (int) in.signed();
            Arrays.setAll(side.counts, below -> in.signed());
        }
    }

    private static final class Side {
        /** By octave, from the highest down. */
        final long[] counts = new long[KEPT];

        int top = Double.MIN_EXPONENT - 1;

        void add(int exponent, long count) {
            if (exponent > top && count > 0) {
                int shift = Math.min(KEPT, exponent - top);
                System.arraycopy(counts, 0, counts, shift, KEPT - shift);
                Arrays.fill(counts, 0, shift, 0);
                top = exponent;
            }
            if (exponent <= top && top - exponent < KEPT) {
                counts[top - exponent] += count;
            }
        }
    }
}
