package dev.riffle.cell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.row.Type;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SumTest {
    @Test
    void addsManyCodesExactlyBeyondTheRangeOfALong() {
        Random random = new Random(1);
        long[] extremes = {Long.MIN_VALUE, Long.MAX_VALUE, -1, 0, 1L << 32, -(1L << 32), 1L << 31};
        for (int trial = 0; trial < 500; trial++) {
            int kinds = 1 + trial % (extremes.length + 1);
            long[] codes = random.ints(random.nextInt(200), 0, kinds)
                    .mapToLong(kind -> kind < extremes.length ? extremes[kind] : random.nextLong())
                    .toArray();
            Sum sum = new Sum(Type.LONG);
            sum.add(codes, 0, codes.length);
            sum.add(codes, IntStream.range(0, codes.length).toArray());
            BigDecimal once =
                    Arrays.stream(codes).mapToObj(BigDecimal::valueOf).reduce(BigDecimal.ZERO, BigDecimal::add);
            assertThat(sum.decimalValue()).isEqualTo(once.add(once));
        }
    }
}
