package dev.riffle.benchmarks.speed;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The panels of a dashboard at the end of the stream, and the mix's ad hoc queries, each in the words of every contender. */
final class Panels {
    /**
     * One question.
     *
     * @param raw for ClickHouse's table, with the approximate functions that its users would take
     * @param viewed for its materialized views, or for the table if none serves
     */
    record Panel(String name, String riffle, String raw, String viewed) {
        /** For ClickHouse's table. */
        String exact() {
            return raw.replace("quantile(", "quantileExactInclusive(").replace("uniq(", "uniqExact(");
        }
    }

    private static final LocalDateTime END = LocalDateTime.ofInstant(Instant.ofEpochMilli(Order.START), ZoneOffset.UTC)
            .plusHours(Order.HOURS);

    private Panels() {}

    static List<Panel> all() {
        List<Panel> all = new ArrayList<>(List.of(
                over(
                        "Sums of an hour, by 5 minutes",
                        1,
                        "5 MINUTE",
                        "",
                        "",
                        "SUM(amount)",
                        "sum(amount)",
                        "sum(total)",
                        "by_time"),
                over("Counts of 30 days, by day", 720, "1 DAY", "", "", "COUNT(*)", "count()", "sum(rows)", "by_time"),
                over(
                        "Sums of a day, by hour and country",
                        24,
                        "1 HOUR",
                        "country",
                        "",
                        "SUM(amount)",
                        "sum(amount)",
                        "sum(total)",
                        "by_country"),
                over(
                        "Sums of 7 days, by store",
                        168,
                        "",
                        "store",
                        "",
                        "SUM(amount)",
                        "sum(amount)",
                        "sum(total)",
                        "by_store"),
                over(
                        "One channel's day, by hour",
                        24,
                        "1 HOUR",
                        "",
                        " AND channel = 'app'",
                        "SUM(amount)",
                        "sum(amount)",
                        "",
                        ""),
                over(
                        "95th percentiles of a day, by hour",
                        24,
                        "1 HOUR",
                        "",
                        "",
                        "QUANTILE_CONT(amount, 0.95)",
                        "quantile(0.95)(toFloat64(amount))",
                        "quantileDDMerge(0.01, 0.95)(amounts)",
                        "by_time"),
                over(
                        "Customers of 7 days, by day",
                        168,
                        "1 DAY",
                        "",
                        "",
                        "COUNT(DISTINCT customer)",
                        "uniq(customer)",
                        "uniqCombinedMerge(13)(customers)",
                        "by_time")));
        QueryMix.all().forEach((name, sql) -> {
            if (name.startsWith("A")) {
                all.add(new Panel(name, sql, sql, sql));
            }
        });
        return all;
    }

    /** An empty step, key, filter or view stands for none. */
    private static Panel over(
            String name,
            int hours,
            String step,
            String key,
            String filter,
            String own,
            String raw,
            String viewed,
            String view) {
        String where = " WHERE placed >= " + QueryMix.timestamp(END.minusHours(hours)) + filter;
        String ofTable = select(
                step.isEmpty() ? "" : "toStartOfInterval(placed, INTERVAL " + step + ")", key, raw, "orders" + where);
        return new Panel(
                name,
                select(step.isEmpty() ? "" : "TIME_BUCKET(INTERVAL " + step + ", placed)", key, own, "orders" + where),
                ofTable,
                view.isEmpty() ? ofTable : ofTable.replace(raw, viewed).replace("FROM orders", "FROM " + view));
    }

    private static String select(String bucket, String key, String aggregate, String from) {
        String keys = Stream.of(bucket, key).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
        return "SELECT " + keys + ", " + aggregate + " FROM " + from + " GROUP BY " + keys;
    }
}
