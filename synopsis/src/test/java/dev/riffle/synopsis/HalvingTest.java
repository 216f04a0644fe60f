package dev.riffle.synopsis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class HalvingTest {
    @Property(seed = "1", tries = 300)
    void halvesAndSortsWhateverTheTies(
            @ForAll long seed,
            @ForAll @IntRange(min = 2, max = 300) int size,
            @ForAll @IntRange(min = 1, max = 400) int values) {
        long[] keys = new SplittableRandom(seed).longs(size, 0, values).toArray();
        long[] rising = Arrays.stream(keys).sorted().toArray();
        Halving order = new Halving(IntStream.range(0, size).toArray());

        int middle = order.halve(0, size, keys);
        assertThat(middle).isEqualTo(size / 2);
        assertThat(Arrays.stream(order.rows(0, middle))
                        .mapToLong(row -> keys[row])
                        .sorted()
                        .toArray())
                .isEqualTo(Arrays.copyOf(rising, middle));

        int[] sorted = order.sorted(0, size, keys);
        assertThat(sorted).doesNotHaveDuplicates();
        assertThat(Arrays.stream(sorted).mapToLong(row -> keys[row]).toArray()).isEqualTo(rising);
    }
}
