package dev.riffle.cli.demo;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;

/** One generated row. */
record Sale(LocalDateTime soldAt, String country, String channel, int product, int quantity, long cents) {
    /** No value needs escaping. */
    byte[] json() {
        return ("{\"sold_at\":\"" + DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(soldAt) + "\",\"country\":\"" + country
                        + "\",\"channel\":\"" + channel + "\",\"product\":" + product + ",\"quantity\":" + quantity
                        + ",\"amount\":" + BigDecimal.valueOf(cents, 2) + "}")
                .getBytes(StandardCharsets.UTF_8);
    }
}
