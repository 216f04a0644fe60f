package dev.riffle.jobs.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalBrokerIT {
    @Test
    void createsTopicsOnFirstUseAndKeepsThemOverARestart(@TempDir Path directory, @TempDir Path other)
            throws Exception {
        int port;
        try (LocalBroker broker = LocalBroker.start(0, directory)) {
            port = broker.port();
            assertThat(send(broker)).isZero();
            assertThatThrownBy(() -> LocalBroker.start(0, directory)).hasMessageContaining("in use");
            assertThatThrownBy(() -> LocalBroker.start(port, other))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("Cannot listen on " + broker.bootstrap());
        }
        try (LocalBroker broker = LocalBroker.start(port, directory)) {
            assertThat(send(broker)).isEqualTo(1);
        }
    }

    private static long send(LocalBroker broker) throws ExecutionException, InterruptedException {
        try (Producer<String, String> producer = new KafkaProducer<>(
                Map.<String, Object>of("bootstrap.servers", broker.bootstrap()),
                new StringSerializer(),
                new StringSerializer())) {
            return producer.send(new ProducerRecord<>("new", LocalBroker.PARTITIONS - 1, null, "text"))
                    .get()
                    .offset();
        }
    }
}
