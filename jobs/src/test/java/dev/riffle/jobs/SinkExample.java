package dev.riffle.jobs;

import java.math.BigDecimal;
import java.time.Instant;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Shown in docs/embedding.md. */
final class SinkExample {
    record Order(Instant placed, String region, BigDecimal amount) {}

    private SinkExample() {}

    static void run(DataStream<Order> orders, String storeUrl) {
        String definition = """
                name: orders
                columns: {placed: timestamp, region: string, amount: "decimal(12,2)"}
                measures: [amount]
                index: [placed]
                strata: [region]
                """;
        SynopsisSink.ofYaml(orders, definition)
                .column("placed", Order::placed)
                .column("region", Order::region)
                .column("amount", Order::amount)
                .store(storeUrl)
                .attach();
    }
}
