package dev.riffle.jobs.local;

import dev.riffle.InvalidInputException;
import dev.riffle.RiffleException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node Kafka on loopback, for trying things. It creates topics on first use and deletes no record. */
public final class LocalBroker implements AutoCloseable {
    /** Of a topic that is created on first use. */
    public static final int PARTITIONS = 4;

    private static final String LOOPBACK = "127.0.0.1";
    private static final String CONTROLLER = "CONTROLLER";
    private static final int NODE = 1;

    private final DirectoryLock lock;
    private final KafkaRaftServer server;
    private final int port;
    private boolean closed;

    private LocalBroker(DirectoryLock lock, KafkaRaftServer server, int port) {
        this.lock = lock;
        this.server = server;
        this.port = port;
    }

    /**
     * Returns once the broker takes requests.
     *
     * @param port 0 for any free one
     * @param directory holds the topics, which a later start finds again
     */
    public static LocalBroker start(int port, Path directory) {
        return start(port, directory, Map.of());
    }

    static LocalBroker start(int port, Path directory, Map<String, String> moreSettings) {
        if (port < 0 || port > 65_535) {
            throw new InvalidInputException("The port is " + port + "; expected 1 to 65535, or 0 for any free one.");
        }
        DirectoryLock lock =
                DirectoryLock.acquire(directory, "Another broker has it; stop that one, or choose another.");
        KafkaRaftServer server = null;
        try {
            Path logs = directory.toAbsolutePath().resolve("logs");
            int[] ports = freePorts(port);
            format(logs);
            Properties settings = settings(ports[0], ports[1], logs);
            settings.putAll(moreSettings);
            server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
            server.startup();
            return new LocalBroker(lock, server, ports[0]);
        } catch (Exception e) {
            try (lock) {
                if (server != null) {
                    server.shutdown();
                }
            }
            throw e instanceof RiffleException known
                    ? known
                    : new RiffleException("The broker in " + directory + " did not start: " + e, e);
        }
    }

    public String bootstrap() {
        return LOOPBACK + ":" + port;
    }

    public int port() {
        return port;
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            try (lock) {
                server.shutdown();
                server.awaitShutdown();
            }
        }
    }

    /** The broker's and the controller's. Kafka must advertise both before it binds them, so it cannot choose. */
    private static int[] freePorts(int wanted) {
        try (ServerSocket broker = new ServerSocket(wanted, 1, InetAddress.getAllByName(LOOPBACK)[0]);
                ServerSocket controller = new ServerSocket(0, 1, broker.getInetAddress())) {
            return new int[] {broker.getLocalPort(), controller.getLocalPort()};
        } catch (IOException e) {
            throw new InvalidInputException(
                    "Cannot listen on " + LOOPBACK + ":" + wanted + " (" + e.getMessage() + "). Choose another port.",
                    e);
        }
    }

    private static void format(Path logs) throws Exception {
        if (Files.exists(logs.resolve("meta.properties"))) {
            return;
        }
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(NODE)
                .setClusterId(Uuid.randomUuid().toString())
                .setReleaseVersion(MetadataVersion.latestProduction())
                .setControllerListenerName(CONTROLLER)
                .setMetadataLogDirectory(logs.toString())
                .addDirectory(logs.toString())
                .run();
    }

    private static Properties settings(int port, int controllerPort, Path logs) {
        String broker = "PLAINTEXT://" + LOOPBACK + ":" + port;
        String controller = LOOPBACK + ":" + controllerPort;
        Properties settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", Integer.toString(NODE));
        settings.put("log.dirs", logs.toString());
        settings.put("listeners", broker + "," + CONTROLLER + "://" + controller);
        settings.put("advertised.listeners", broker);
        settings.put("controller.listener.names", CONTROLLER);
        settings.put("controller.quorum.voters", NODE + "@" + controller);
        settings.put("auto.create.topics.enable", "true");
        settings.put("num.partitions", Integer.toString(PARTITIONS));
        settings.put("log.retention.ms", "-1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        for (String one : List.of(
                "offsets.topic.num.partitions",
                "offsets.topic.replication.factor",
                "transaction.state.log.num.partitions",
                "transaction.state.log.replication.factor",
                "transaction.state.log.min.isr")) {
            settings.put(one, "1");
        }
        // The default takes 128 MiB of a heap that the job may share.
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(4 << 20));
        return settings;
    }
}
