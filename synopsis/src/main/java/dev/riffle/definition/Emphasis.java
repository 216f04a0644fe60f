package dev.riffle.definition;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** The structures whose claim on the budget a definition may multiply, by the keys that ask for them. */
public enum Emphasis {
    OVERALL,
    MEASURES,
    INDEX,
    SMALL_GROUPS,
    STRATA,
    RECENT,
    WORKLOAD;

    private static final double LEAST = 0.01;
    private static final double MOST = 100;

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The factors that differ from 1. */
    static Map<Emphasis, Double> read(Setting setting) {
        setting.allowOnly(Keys.EMPHASIS);
        Map<Emphasis, Double> factors = new EnumMap<>(Emphasis.class);
        for (Emphasis structure : values()) {
            setting.find(structure.key())
                    .map(Emphasis::factor)
                    .filter(factor -> factor != 1)
                    .ifPresent(factor -> factors.put(structure, factor));
        }
        return factors;
    }

    private static double factor(Setting setting) {
        double factor = setting.text().matches("\\d{1,9}(\\.\\d{1,9})?") ? Double.parseDouble(setting.text()) : 0;
        if (factor < LEAST || factor > MOST) {
            throw setting.mustBe("a number from 0.01 to 100");
        }
        return factor;
    }
}
