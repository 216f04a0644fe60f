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

    private static final int PER_HALVING = 256;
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

    static double value(int level) {
        return level == NONE ? 0 : Math.scalb(STEPS[level % PER_HALVING], -(level / PER_HALVING));
    }
}
