package dev.riffle.cell;

import java.util.stream.IntStream;

/**
 * Thresholds are rounded down to levels, 256 to each halving. A level takes two bytes to store and means the same
 * number on every machine.
 */
public final class Threshold {
    /** The level of threshold 1. */
    static final int ALL = 0;
    /** The level of threshold 0. */
    public static final int NONE = 0xFFFF;

    private static final int LEVEL_BITS = 8;
    private static final int PER_HALVING = 1 << LEVEL_BITS;
    // Of a double, below its exponent.
    private static final int FRACTION_BITS = 52;
    private static final double[] STEPS = IntStream.range(0, PER_HALVING)
            .mapToDouble(step -> StrictMath.pow(2, -step / (double) PER_HALVING))
            .toArray();

    private Threshold() {}

    /** The level of the highest threshold that is not above the rate. */
    public static int level(double rate) {
        if (rate >= 1) {
            return ALL;
        }
        if (!(rate > value(NONE - 1))) {
            return NONE;
        }
        int level = (int) (-Math.log(rate) / Math.log(2) * PER_HALVING);
        while (value(level) > rate) {
            level++;
        }
        return level;
    }

    public static double value(int level) {
        double scaled = Double.longBitsToDouble(Double.doubleToRawLongBits(STEPS[level & (PER_HALVING - 1)])
                - ((long) (level >>> LEVEL_BITS) << FRACTION_BITS));
        return level == NONE ? 0 : scaled;
    }
}
