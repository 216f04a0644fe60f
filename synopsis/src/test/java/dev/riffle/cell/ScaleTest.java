package dev.riffle.cell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.row.Codes;
import dev.riffle.row.Type;
import dev.riffle.row.Values;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class ScaleTest {
    @Property(seed = "1")
    void keepsTheOrderOfCodes(@ForAll long first, @ForAll long second) {
        for (Type type : List.of(Type.LONG, Type.decimal(18, 2), Type.TIMESTAMP)) {
            assertOrdered(type, Codes.decode(type, first / 2), Codes.decode(type, second / 2));
        }
        assertOrdered(Type.DATE, LocalDate.ofEpochDay(first % 10_000_000), LocalDate.ofEpochDay(second % 10_000_000));
    }

    @Property(seed = "2")
    void keepsTheOrderOfDoubles(@ForAll double first, @ForAll double second) {
        assertOrdered(Type.DOUBLE, first, second);
        assertOrdered(Type.DOUBLE, first, Double.MIN_VALUE);
    }

    @Test
    void keepsTheOrderOfStringsWithSurrogatesAtTheCut() {
        List<String> texts =
                List.of("", "a", "abcdefg", "abcdefg\uFFFD", "abcdefg😀", "abcdefgh😀", "é", "😀😀😀", "\u0000");
        texts.forEach(first -> texts.forEach(second -> assertOrdered(Type.STRING, first, second)));
    }

    @Test
    void keepsTheOrderOfEveryMinuteAcrossALeapDay() {
        ColumnScale scale = new ColumnScale(0, Type.TIMESTAMP);
        LocalDateTime start = LocalDateTime.of(2024, 2, 27, 0, 0);
        assertThat(LongStream.range(0, 60 * 24 * 5)
                        .map(minute -> scale.ofValue(start.plusMinutes(minute)))
                        .toArray())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void placesAValueAtTheSplitPointsThatItHasReached() {
        ColumnScale scale = new ColumnScale(0, Type.LONG, List.of(10L, 100L));
        assertThat(LongStream.of(9, 10, 99, 100, 5000).map(value -> scale.ofValue(value) - Scale.VALUES))
                .containsExactly(0L, 1L, 1L, 2L, 2L);
    }

    @Property(seed = "3")
    void roundsAThresholdDownByLessThanOneStep(@ForAll @DoubleRange(min = 0, max = 60) double halvings) {
        double rate = Math.pow(2, -halvings);
        assertThat(Threshold.value(Threshold.level(rate))).isBetween(rate * 0.997, rate);
    }

    private static void assertOrdered(Type type, Object first, Object second) {
        ColumnScale scale = new ColumnScale(0, type);
        int positions = Long.compare(scale.ofValue(first), scale.ofValue(second));
        assertThat(positions).as("%s and %s", first, second).isIn(0, Integer.signum(Values.compare(first, second)));
        assertThat(scale.ofValue(first)).isGreaterThanOrEqualTo(Scale.VALUES);
    }
}
