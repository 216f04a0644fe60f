package dev.riffle.benchmarks.speed;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.IntStream;

/** One generated row of ten fields, which depends on its id alone. Times rise, and amounts have a heavy tail. */
record Order(
        long id,
        long placedMillis,
        String country,
        long store,
        String channel,
        long customer,
        long quantity,
        long distance,
        long cents,
        boolean paid) {
    static final int HOURS = 1000;

    static final long START = Instant.parse("2025-01-01T00:00:00Z").toEpochMilli();
    private static final Hasher64 HASHER = Hashing.komihash5_0();
    private static final String[] CHANNELS = {"web", "web", "web", "web", "app", "app", "shop", "partner"};
    private static final String[] COUNTRIES = IntStream.range(0, 60)
            .mapToObj(n -> "" + (char) ('A' + n / 8) + (char) ('A' + n % 8))
            .toArray(String[]::new);
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS", Locale.ROOT);

    /** So many rows fill {@link #HOURS}; each is up to a minute late. */
    static Order of(long id, long rows) {
        double spread = Math.sqrt(-2 * Math.log(uniform(id, 1))) * Math.cos(2 * Math.PI * uniform(id, 2));
        long quantity = 1 + (long) (-3 * Math.log(uniform(id, 3)));
        return new Order(
                id,
                START + (long) Math.max(0, HOURS * 3.6e6 * (double) id / (double) rows - 60_000 * uniform(id, 4)),
                COUNTRIES[(int) (COUNTRIES.length * Math.pow(uniform(id, 5), 4))],
                (long) (1000 * Math.pow(uniform(id, 6), 2)),
                CHANNELS[(int) (CHANNELS.length * uniform(id, 7))],
                (long) (1_000_000 * uniform(id, 8)),
                quantity,
                (long) (-700 * Math.log(uniform(id, 9))),
                (long) (1500 * (double) quantity * Math.exp(1.3 * spread)),
                uniform(id, 10) < 0.93);
    }

    private static double uniform(long id, int field) {
        return Draws.toUnit(HASHER.hashLongIntToLong(id, field));
    }

    Order with(long otherId, long otherCents) {
        return new Order(
                otherId, placedMillis, country, store, channel, customer, quantity, distance, otherCents, paid);
    }

    String json() {
        return "{\"id\":" + id + ",\"placed\":\"" + placed() + "\",\"country\":\"" + country + "\",\"store\":" + store
                + ",\"channel\":\"" + channel + "\",\"customer\":" + customer + ",\"quantity\":" + quantity
                + ",\"distance\":" + distance + ",\"amount\":" + BigDecimal.valueOf(cents, 2) + ",\"paid\":" + paid
                + "}";
    }

    String csv() {
        return id + "," + placed() + "," + country + "," + store + "," + channel + "," + customer + "," + quantity + ","
                + distance + "," + BigDecimal.valueOf(cents, 2) + "," + paid;
    }

    Row row(Schema schema) {
        Row.Builder row = new Row.Builder(schema);
        row.code(0, id);
        row.code(1, 1000 * placedMillis);
        row.text(2, country);
        row.code(3, store);
        row.text(4, channel);
        row.code(5, customer);
        row.code(6, quantity);
        row.code(7, distance);
        row.code(8, cents);
        row.code(9, paid ? 1 : 0);
        return row.build(HASHER.hashLongIntToLong(id, 0));
    }

    private String placed() {
        return TIME.format(LocalDateTime.ofInstant(Instant.ofEpochMilli(placedMillis), ZoneOffset.UTC));
    }
}
