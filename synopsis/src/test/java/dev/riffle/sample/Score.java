package dev.riffle.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Collects how estimates compare with exact values. It fails at once on a wrong value that is marked exact. */
public final class Score {
    private final List<Double> errors = new ArrayList<>();
    private final List<Double> halfWidths = new ArrayList<>();
    private int covered;

    public void add(String sql, Answer answer, Truth truth) {
        Map<String, Estimate> estimates = Truth.estimates(answer);
        truth.of(sql).forEach((group, exact) -> {
            Estimate estimate = estimates.get(group);
            double slack = 1e-9 * Math.abs(exact) + 1e-12;
            if (estimate != null && estimate.exact()) {
                assertThat(estimate.doubleValue())
                        .as("exact for '%s' in %s", group, sql)
                        .isCloseTo(exact, within(slack));
            } else if (estimate != null && estimate.value() != null) {
                covered += estimate.doubleLow() - slack <= exact && exact <= estimate.doubleHigh() + slack ? 1 : 0;
                errors.add(Math.abs((estimate.doubleValue() - exact) / (Math.abs(exact) + slack)));
                halfWidths.add((estimate.doubleHigh() - estimate.doubleLow()) / 2 / (Math.abs(exact) + slack));
            }
        });
    }

    public int estimates() {
        return errors.size();
    }

    public double coverage() {
        return covered / (double) errors.size();
    }

    public double medianError() {
        return median(errors);
    }

    /** The median half-width over the median error, which is 2.9 for a true 95% normal interval. */
    public double width() {
        return median(halfWidths) / median(errors);
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
