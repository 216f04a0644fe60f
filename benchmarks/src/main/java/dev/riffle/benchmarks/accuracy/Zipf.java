package dev.riffle.benchmarks.accuracy;

import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;

/** Skewed values. A table of aliases is several times faster than rejection for the few values that columns have. */
final class Zipf {
    private Zipf() {}

    /** Draws 0 to {@code values} − 1, each k with a frequency in proportion to 1 / (k + 1)^z. */
    static IntSupplier of(UniformRandomProvider random, int values, double z) {
        double[] frequencies = IntStream.rangeClosed(1, values)
                .mapToDouble(k -> Math.pow(k, -z))
                .toArray();
        return AliasMethodDiscreteSampler.of(random, frequencies)::sample;
    }
}
