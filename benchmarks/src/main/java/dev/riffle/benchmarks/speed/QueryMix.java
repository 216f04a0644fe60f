package dev.riffle.benchmarks.speed;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Map;

/** Four queries each of ranges, groups and filters that no structure serves. */
final class QueryMix {
    /** It matches a few hours of a narrow band of distances. */
    static final String SELECTIVE = select(
            "SUM(amount)", during("01-20T09:30", "01-20T15:00", Duration.ZERO) + " AND distance BETWEEN 300 AND 500");

    private QueryMix() {}

    static Map<String, String> all() {
        return all(0);
    }

    /** Each turn has other constants, so that no engine gains by remembering answers. */
    static Map<String, String> all(int turn) {
        Duration later = Duration.ofSeconds(turn * 7919L % 86_400);
        int further = turn % 23;
        Map<String, String> all = new LinkedHashMap<>();
        all.put("R1", select("SUM(amount)", during("01-03T07:20", "02-02T16:45", later)));
        all.put(
                "R2",
                select(
                        "SUM(amount)",
                        during("01-10T10:10", "01-31T21:00", later) + " AND " + distances(200, 900, further)));
        all.put(
                "R3",
                select(
                        "AVG(amount)",
                        during("01-28T04:40", "02-04T04:40", later) + " AND distance > " + (1500 + further)));
        all.put("R4", select("SUM(quantity)", distances(50, 330, further)));
        all.put("G1", "SELECT country, SUM(amount) FROM orders GROUP BY 1");
        all.put("G2", select("country, SUM(amount)", during("01-06T13:00", "01-29T08:30", later)) + " GROUP BY 1");
        all.put("G3", "SELECT CAST(placed AS DATE), SUM(amount) FROM orders GROUP BY 1");
        all.put("G4", select("store, AVG(amount)", during("01-12T00:00", "02-08T12:00", later)) + " GROUP BY 1");
        all.put("A1", select("SUM(amount)", turn % 2 == 0 ? "channel = 'partner'" : "channel = 'shop'"));
        all.put("A2", select("COUNT(*)", "NOT paid AND quantity > " + (5 + turn % 2)));
        all.put("A3", "SELECT channel, AVG(amount) FROM orders GROUP BY 1");
        all.put(
                "A4",
                select(
                        "SUM(amount)",
                        "country IN ('BA', 'CB', 'FC') AND channel = 'web' AND customer < " + (500_000 + turn % 1000)));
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

    private static String distances(int from, int to, int further) {
        return "distance BETWEEN " + (from + further) + " AND " + (to + further);
    }

    private static String during(String from, String to, Duration later) {
        return "placed >= " + timestamp(LocalDateTime.parse("2025-" + from).plus(later)) + " AND placed < "
                + timestamp(LocalDateTime.parse("2025-" + to).plus(later));
    }

    static String timestamp(LocalDateTime time) {
        return "TIMESTAMP '"
                + DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ') + "'";
    }
}
