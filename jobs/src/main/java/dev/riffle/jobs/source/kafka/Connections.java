package dev.riffle.jobs.source.kafka;

import static java.util.Objects.requireNonNull;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import dev.riffle.definition.Source;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Connects to Kafka, and puts its faults into words. */
final class Connections {
    private static final String TIMEOUT_MILLIS = "8000";

    private Connections() {}

    static Admin admin(Source.Kafka kafka) {
        Properties settings = new Properties();
        settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        settings.putAll(kafka.properties());
        settings.put(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, kafka.bootstrap());
        try {
            return Admin.create(withApiTimeout(settings));
        } catch (KafkaException e) {
            throw badSettings(kafka, e);
        }
    }

    /** Questions for the broker. */
    interface Inquiry<T> {
        T ask(Admin admin) throws ExecutionException, InterruptedException;
    }

    /** Over a connection of its own. */
    static <T> T ask(Source.Kafka kafka, Inquiry<T> inquiry) {
        Admin admin = admin(kafka);
        try {
            return inquiry.ask(admin);
        } catch (ExecutionException e) {
            throw explain(kafka, requireNonNull(e.getCause()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RiffleException("Interrupted while waiting for Kafka at " + kafka.bootstrap(), e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    static InvalidInputException badSettings(Source.Kafka kafka, KafkaException e) {
        Throwable cause = e;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String reason = String.valueOf(cause.getMessage());
        // Kafka quotes the words of a JAAS line that it cannot parse, and one of them is the password.
        return new InvalidInputException("Cannot connect to Kafka at " + kafka.bootstrap() + ": "
                + (reason.matches("(?is).*(JAAS|control flag|login ?module).*")
                        ? "sasl.jaas.config is missing or malformed"
                        : reason)
                + ". Check source.kafka.");
    }

    /** Kafka's own minute would be a long wait for the news that an address is wrong. */
    private static Properties withApiTimeout(Properties settings) {
        settings.putIfAbsent(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                settings.getProperty(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG));
        return settings;
    }

    /** Kafka's words, and for a refused login or handshake what to do about it. */
    static String reason(Throwable cause) {
        if (cause instanceof SslAuthenticationException) {
            return cause.getMessage() + ". Check that ssl.truststore.location in source.kafka.properties trusts the"
                    + " broker's certificate, and that this names the broker's host.";
        }
        return cause instanceof AuthenticationException
                ? cause.getMessage() + ". Check the login in source.kafka.properties."
                : String.valueOf(cause.getMessage());
    }

    static RiffleException explain(Source.Kafka kafka, Throwable cause) {
        if (cause instanceof TimeoutException) {
            return new RiffleException(
                    "Cannot reach Kafka at " + kafka.bootstrap() + ". Check that it runs, and the address and"
                            + " security settings in source.kafka.",
                    cause);
        }
        String message = "Cannot read the " + (kafka.topics().isPattern() ? "topics '" : "topic '")
                + kafka.topics().text() + "' from Kafka at " + kafka.bootstrap() + ": " + reason(cause);
        boolean settings = cause instanceof AuthenticationException
                || cause instanceof AuthorizationException
                || cause instanceof InvalidTopicException;
        return settings ? new InvalidInputException(message, cause) : new RiffleException(message, cause);
    }
}
