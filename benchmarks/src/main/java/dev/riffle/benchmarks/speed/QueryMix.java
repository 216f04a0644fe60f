package dev.riffle.benchmarks.speed;

import java.util.LinkedHashMap;
import java.util.Map;

/** Four queries each of ranges, groups and filters that no structure serves. */
final class QueryMix {
    /** It matches a few hours of a narrow band of distances. */
    static final String SELECTIVE =
            select("SUM(amount)", during("01-20 09:30", "01-20 15:00") + " AND distance BETWEEN 300 AND 500");

    private QueryMix() {}

    static Map<String, String> all() {
        Map<String, String> all = new LinkedHashMap<>();
        all.put("R1", select("SUM(amount)", during("01-03 07:20", "02-02 16:45")));
        all.put(
                "R2",
                select("SUM(amount)", during("01-10 10:10", "01-31 21:00") + " AND distance BETWEEN 200 AND 900"));
        all.put("R3", select("AVG(amount)", during("01-28 04:40", "02-04 04:40") + " AND distance > 1500"));
        all.put("R4", select("SUM(quantity)", "distance BETWEEN 50 AND 330"));
        all.put("G1", "SELECT country, SUM(amount) FROM orders GROUP BY 1");
        all.put("G2", select("country, SUM(amount)", during("01-06 13:00", "01-29 08:30")) + " GROUP BY 1");
        all.put("G3", "SELECT CAST(placed AS DATE), SUM(amount) FROM orders GROUP BY 1");
        all.put("G4", select("store, AVG(amount)", during("01-12 00:00", "02-08 12:00")) + " GROUP BY 1");
        all.put("A1", select("SUM(amount)", "channel = 'partner'"));
        all.put("A2", select("COUNT(*)", "NOT paid AND quantity > 5"));
        all.put("A3", "SELECT channel, AVG(amount) FROM orders GROUP BY 1");
        all.put("A4", select("SUM(amount)", "country IN ('BA', 'CB', 'FC') AND channel = 'web' AND customer < 500000"));
        return all;
    }

    /** The same from 1% of the rows. */
    static String sampled(String sql) {
        return sql.replaceAll("(SUM|COUNT)\\(", "100 * $0")
                .replace("FROM orders", "FROM orders TABLESAMPLE BERNOULLI (1)");
    }

    private static String select(String what, String where) {
        return "SELECT " + what + " FROM orders WHERE " + where;
    }

    private static String during(String from, String to) {
        return "placed >= TIMESTAMP '2025-" + from + ":00' AND placed < TIMESTAMP '2025-" + to + ":00'";
    }
}
