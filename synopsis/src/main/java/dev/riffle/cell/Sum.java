package dev.riffle.cell;

import dev.riffle.row.Codes;
import dev.riffle.row.Type;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * L, the sum of a column's codes, in two words: a 128-bit integer for longs and decimals, and an unevaluated pair of
 * doubles for doubles. The static methods work in place on a cell's words.
 */
public final class Sum {
    static final int WORDS = 2;

    private final Type type;
    private final boolean real;
    private final long[] words = new long[WORDS];

    public Sum(Type type) {
        this.type = type;
        this.real = type.kind() == Type.Kind.DOUBLE;
    }

    Sum(Type type, long[] source, int at) {
        this(type);
        System.arraycopy(source, at, words, 0, WORDS);
    }

    public void add(long code) {
        add(real, words, 0, code);
    }

    public void subtract(long code) {
        if (real) {
            addReal(words, 0, -Codes.toDouble(code));
        } else {
            // In two's complement -x is ~x + 1, which also holds for the least long.
            add(~code);
            add(1);
        }
    }

    public void add(Sum other) {
        merge(real, words, 0, other.words);
    }

    public void subtract(Sum other) {
        subtract(real, words, 0, other.words);
    }

    public double doubleValue() {
        if (real) {
            return Double.longBitsToDouble(words[0]) + Double.longBitsToDouble(words[1]);
        }
        return fitsLong() ? Codes.number(type, words[1]) : decimalValue().doubleValue();
    }

    /** The exact sum of longs or decimals. */
    public BigDecimal decimalValue() {
        if (fitsLong()) {
            return BigDecimal.valueOf(words[1], type.scale());
        }
        BigInteger high = BigInteger.valueOf(words[0] + (words[1] >>> 63)).shiftLeft(Long.SIZE);
        return new BigDecimal(high.add(BigInteger.valueOf(words[1])), type.scale());
    }

    private boolean fitsLong() {
        return words[0] == words[1] >> 63;
    }

    static void add(boolean real, long[] words, int at, long code) {
        if (real) {
            addReal(words, at, Codes.toDouble(code));
        } else {
            addInteger(words, at, code >> 63, code);
        }
    }

    /** Adds the sum at the same place in {@code other}. */
    static void merge(boolean real, long[] words, int at, long[] other) {
        if (real) {
            addReal(words, at, Double.longBitsToDouble(other[at]));
            addReal(words, at, Double.longBitsToDouble(other[at + 1]));
        } else {
            addInteger(words, at, other[at], other[at + 1]);
        }
    }

    /** Subtracts the sum at the same place in {@code other}. */
    static void subtract(boolean real, long[] words, int at, long[] other) {
        if (real) {
            addReal(words, at, -Double.longBitsToDouble(other[at]));
            addReal(words, at, -Double.longBitsToDouble(other[at + 1]));
        } else {
            addInteger(words, at, ~other[at], ~other[at + 1]);
            addInteger(words, at, 0, 1);
        }
    }

    private static void addInteger(long[] words, int at, long high, long low) {
        long sum = words[at + 1] + low;
        // The carry, without a branch that values of both signs would make hard to guess.
        words[at] += high + (((words[at + 1] & low) | ((words[at + 1] | low) & ~sum)) >>> 63);
        words[at + 1] = sum;
    }

    // Knuth's two-sum: the second word collects what rounding takes from the first.
    private static void addReal(long[] words, int at, double value) {
        double high = Double.longBitsToDouble(words[at]);
        double sum = high + value;
        double part = sum - high;
        double lost = (high - (sum - part)) + (value - part);
        words[at] = Double.doubleToRawLongBits(sum);
        words[at + 1] = Double.doubleToRawLongBits(Double.longBitsToDouble(words[at + 1]) + lost);
    }
}
