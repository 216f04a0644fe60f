package dev.riffle.benchmarks.speed;

import dev.riffle.benchmarks.report.Figures;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The seconds that the runs of one contender took. */
final class Times {
    private final List<Double> seconds = new ArrayList<>();

    static double of(Bench.Work work) throws Exception {
        long start = System.nanoTime();
        work.run();
        return (double) (System.nanoTime() - start) / 1e9;
    }

    void add(double more) {
        seconds.add(more);
        Collections.sort(seconds);
    }

    double median() {
        return seconds.isEmpty()
                ? Double.NaN
                : (seconds.get(seconds.size() / 2) + seconds.get((seconds.size() - 1) / 2)) / 2;
    }

    /** The median in some unit, with the least and the greatest. */
    String text(DoubleUnaryOperator unit) {
        if (seconds.isEmpty()) {
            return "-";
        }
        return Figures.spread(
                unit.applyAsDouble(median()),
                unit.applyAsDouble(seconds.get(0)),
                unit.applyAsDouble(seconds.get(seconds.size() - 1)));
    }

    String millis() {
        return text(time -> 1000 * time);
    }
}
