package dev.riffle.cell;

import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.Type;
import dev.riffle.row.WideDecimals;
import dev.riffle.row.WideDigits;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * L, the sum of a column's codes, in two words: for longs and decimals a signed number with a count of 2^64 before it, and for
 * doubles an unevaluated pair of doubles. A wide decimal has a {@link WideSum}.
 * The static methods work in place on a cell's words.
 */
public final class Sum {
    private static final int WORDS = 2;
    private static final long LOW_HALF = 0xFFFF_FFFFL;

    private final Type type;
    private final boolean real;
    private final boolean wide;
    private final long[] words;

    public Sum(Type type) {
        this.type = type;
        this.real = type.kind() == Type.Kind.DOUBLE;
        this.wide = WideDecimals.isWide(type);
        this.words = new long[words(type)];
    }

    Sum(Type type, long[] source, int at) {
        this(type);
        System.arraycopy(source, at, words, 0, words.length);
    }

    static int words(Type type) {
        return WideDecimals.isWide(type) ? WideSum.WORDS : WORDS;
    }

    public void add(long code) {
        add(real, words, 0, code);
    }

    /** Adds the codes from one place to another. */
    public void add(long[] codes, int from, int to) {
        long high = 0;
        long low = 0;
        for (int place = from; place < to; place++) {
            if (real) {
                addReal(words, 0, Codes.toDouble(codes[place]));
            } else {
                high += codes[place] >> Integer.SIZE;
                low += codes[place] & LOW_HALF;
            }
        }
        addHalves(high, low);
    }

    /** Adds the codes at these places. */
    public void add(long[] codes, int[] places) {
        long high = 0;
        long low = 0;
        for (int place : places) {
            if (real) {
                addReal(words, 0, Codes.toDouble(codes[place]));
            } else {
                high += codes[place] >> Integer.SIZE;
                low += codes[place] & LOW_HALF;
            }
        }
        addHalves(high, low);
    }

    /** Adds high × 2³² + low. Summed apart, the halves of an array's codes cannot overflow. */
    private void addHalves(long high, long low) {
        if (!real) {
            long shifted = high << Integer.SIZE;
            words[0] += (high >> Integer.SIZE) + (shifted >>> (Long.SIZE - 1));
            addInteger(words, 0, shifted);
            addInteger(words, 0, low);
        }
    }

    /** Adds the text of a wide decimal. */
    public void add(String text) {
        WideSum.add(words, 0, WideDigits.of(text));
    }

    /** Takes away a row's value, which is not NULL. */
    public void subtract(Columns.Vector values, int place) {
        if (wide) {
            WideSum.add(words, 0, WideDigits.of(values.text(place)).negate());
        } else {
            subtract(values.codes()[place]);
        }
    }

    void subtract(long code) {
        if (real) {
            addReal(words, 0, -Codes.toDouble(code));
        } else {
            subtractInteger(words, 0, code);
        }
    }

    public void add(Sum other) {
        merge(type, words, 0, other.words, 0);
    }

    public void subtract(Sum other) {
        subtract(type, words, 0, other.words, 0);
    }

    public double doubleValue() {
        if (real) {
            return Double.longBitsToDouble(words[0]) + Double.longBitsToDouble(words[1]);
        }
        return !wide && fitsLong()
                ? Codes.number(type, words[1])
                : decimalValue().doubleValue();
    }

    /** The exact sum of longs or decimals. */
    public BigDecimal decimalValue() {
        if (wide) {
            return WideSum.fitsLong(words)
                    ? BigDecimal.valueOf(words[2], type.scale())
                    : new BigDecimal(WideSum.value(words), type.scale());
        }
        if (fitsLong()) {
            return BigDecimal.valueOf(words[1], type.scale());
        }
        BigInteger high = BigInteger.valueOf(words[0]).shiftLeft(Long.SIZE);
        return new BigDecimal(high.add(BigInteger.valueOf(words[1])), type.scale());
    }

    private boolean fitsLong() {
        return words[0] == 0;
    }

    static void add(boolean real, long[] words, int at, long code) {
        if (real) {
            addReal(words, at, Codes.toDouble(code));
        } else {
            addInteger(words, at, code);
        }
    }

    static void merge(Type type, long[] words, int at, long[] other, int from) {
        if (WideDecimals.isWide(type)) {
            WideSum.merge(words, at, other, from);
        } else if (type.kind() == Type.Kind.DOUBLE) {
            addReal(words, at, Double.longBitsToDouble(other[from]));
            addReal(words, at, Double.longBitsToDouble(other[from + 1]));
        } else {
            words[at] += other[from];
            addInteger(words, at, other[from + 1]);
        }
    }

    static void subtract(Type type, long[] words, int at, long[] other, int from) {
        if (WideDecimals.isWide(type)) {
            WideSum.subtract(words, at, other, from);
        } else if (type.kind() == Type.Kind.DOUBLE) {
            addReal(words, at, -Double.longBitsToDouble(other[from]));
            addReal(words, at, -Double.longBitsToDouble(other[from + 1]));
        } else {
            words[at] -= other[from];
            subtractInteger(words, at, other[from + 1]);
        }
    }

    private static void addInteger(long[] words, int at, long value) {
        long sum = words[at + 1] + value;
        if (((words[at + 1] ^ sum) & (value ^ sum)) < 0) {
            words[at] += Long.signum(value);
        }
        words[at + 1] = sum;
    }

    // In two's complement -x is ~x + 1, which also holds for the least long.
    private static void subtractInteger(long[] words, int at, long value) {
        addInteger(words, at, ~value);
        addInteger(words, at, 1);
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
