package dev.riffle.cell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SelectionTest {
    @Property(seed = "1", tries = 300)
    void halvesAndSortsWhateverTheTies(
            @ForAll long seed,
            @ForAll @IntRange(min = 2, max = 300) int size,
            @ForAll @IntRange(min = 1, max = 400) int values) {
        long[] keys = new SplittableRandom(seed)
                .longs(size, 0, values)
                // Over all longs, whose differences overflow.
                .map(value -> value * 0x9E3779B97F4A7C15L)
                .toArray();
        long[] rising = Arrays.stream(keys).sorted().toArray();
        Selection order = new Selection(IntStream.range(0, size).toArray());

        int middle = order.halve(0, size, keys);
        assertThat(middle).isEqualTo(size / 2);
        assertThat(Arrays.stream(order.rows(0, middle))
                        .mapToLong(row -> keys[row])
                        .sorted()
                        .toArray())
                .isEqualTo(Arrays.copyOf(rising, middle));

        for (int rank : new int[] {0, size / 3, size - 1}) {
            assertThat(Selection.at(keys.clone(), rank)).isEqualTo(rising[rank]);
        }

        order.sort(0, size, keys);
        int[] sorted = order.rows(0, size);
        assertThat(sorted).doesNotHaveDuplicates();
        assertThat(Arrays.stream(sorted).mapToLong(row -> keys[row]).toArray()).isEqualTo(rising);
    }
}
