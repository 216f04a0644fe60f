package dev.riffle.benchmarks.speed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.riffle.server.formula.Context;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.FileUtils;

/** Flink jobs that read the same topic as Riffle's, with its parallelism, checkpoint interval and consumer settings. */
record IngestPeers(Bench bench) {
    static final int PARALLELISM = 2;

    private static final int BATCH_ROWS = 5000;

    /** The GROUPING_ID of none of eight columns. */
    private static final long ALL_ROWS = 255;

    private static final JsonFactory JSON = new JsonFactory();
    private static final Map<String, String> CONSUMER =
            Map.of("max.poll.records", "4000", "receive.buffer.bytes", "-1", "isolation.level", "read_committed");

    private static final Map<String, String> MINI_BATCHES = Map.of(
            "table.exec.mini-batch.enabled", "true",
            "table.exec.mini-batch.allow-latency", "1 s",
            "table.exec.mini-batch.size", "100000",
            "table.optimizer.agg-phase-strategy", "TWO_PHASE");

    /** What the tasks, which run in this process, have found: by task, or by group. */
    private static final Map<Object, Orders> FOUND = new ConcurrentHashMap<>();

    /** Streams through each record with Jackson, and reads its values. */
    Callable<Orders> parse(String topic) throws Exception {
        StreamExecutionEnvironment environment = environment(Map.of());
        messages(environment, topic).sinkTo((Sink<byte[]>) context -> new Discarder());
        environment.execute();
        return IngestPeers::found;
    }

    /** One exact GROUP BY on the heap, with mini-batches and two phases, of the only two columns that it declares. */
    Callable<Orders> groupBy(String topic) throws Exception {
        return groupBy(
                environment(Map.of()),
                "(store BIGINT, amount DECIMAL(12,2)) WITH ('connector' = 'kafka', 'format' = 'json', 'scan.startup.mode' = 'earliest-offset',",
                topic);
    }

    /**
     * The same with about the exact groups of Riffle's cells: all rows, and hours, hours by distance, countries and stores by
     * period, and octaves of each measure. It keeps only their counts and sums.
     */
    Callable<Orders> groupingSets(String topic) throws Exception {
        return groupBy(
                environment(Map.of()),
                "(placed TIMESTAMP(3), country STRING, store BIGINT, quantity BIGINT, distance BIGINT, amount DECIMAL(12,2)) WITH ('connector' = 'kafka', 'format' = 'json', 'json.timestamp-format.standard' = 'ISO-8601', 'scan.startup.mode' = 'earliest-offset',",
                """
     SELECT GROUPING_ID(of_hour, of_half, of_week, band, country, store, of_amount, of_quantity), COUNT(*), SUM(amount), SUM(quantity),
       of_hour, of_half, of_week, band, country, store, of_amount, of_quantity
     FROM (SELECT of_hour, of_hour / 12 AS of_half, of_hour / 168 AS of_week, distance / 50 AS band, country, store, amount, quantity,
             CAST(LOG2(amount + 1) AS INT) AS of_amount, CAST(LOG2(quantity) AS INT) AS of_quantity
           FROM (SELECT *, TIMESTAMPDIFF(HOUR, TIMESTAMP '2025-01-01 00:00:00', placed) AS of_hour FROM orders))
     GROUP BY GROUPING SETS ((), (of_hour), (of_half, band), (of_half, country), (of_week, store), (of_week, of_amount), (of_week, of_quantity))""",
                row -> row.<Long>getFieldAs(0) == ALL_ROWS,
                topic);
    }

    /** The same over upserts, on RocksDB with the memory, the Bloom filters and the compression of Riffle's. */
    Callable<Orders> groupUpserts(String topic) throws Exception {
        Path state = bench.directory.resolve("peer-state");
        FileUtils.deleteDirectory(state.toFile());
        return groupBy(
                environment(Map.of(
                        "state.backend.type",
                        "rocksdb",
                        "state.backend.rocksdb.use-bloom-filter",
                        "true",
                        "state.backend.rocksdb.compression.per.level",
                        "LZ4_COMPRESSION",
                        "state.backend.rocksdb.localdir",
                        state.resolve("work").toString(),
                        "execution.checkpointing.incremental",
                        "true",
                        "execution.checkpointing.dir",
                        state.resolve("checkpoints").toUri().toString(),
                        "taskmanager.memory.managed.size",
                        256 * PARALLELISM + "m")),
                "(id BIGINT, store BIGINT, amount DECIMAL(12,2), PRIMARY KEY (id) NOT ENFORCED) WITH ('connector' ="
                        + " 'upsert-kafka', 'key.format' = 'json', 'value.format' = 'json',",
                topic);
    }

    /** The declaration is the table's columns and the start of its options. */
    private Callable<Orders> groupBy(StreamExecutionEnvironment environment, String declaration, String topic)
            throws Exception {
        return groupBy(
                environment,
                declaration,
                "SELECT store, COUNT(*), SUM(amount) FROM orders GROUP BY store",
                row -> true,
                topic);
    }

    /** The query's columns start with a key, a count and a sum. The rows that pass the filter together have each order once. */
    private Callable<Orders> groupBy(
            StreamExecutionEnvironment environment,
            String declaration,
            String query,
            FilterFunction<Row> counted,
            String topic)
            throws Exception {
        StreamTableEnvironment tables = StreamTableEnvironment.create(environment);
        MINI_BATCHES.forEach(tables.getConfig()::set);
        tables.executeSql("CREATE TABLE orders " + declaration + " 'topic' = '" + topic
                + "', 'properties.bootstrap.servers' = '" + bench.bootstrap() + "',"
                + CONSUMER.entrySet().stream()
                        .map(setting -> " 'properties." + setting.getKey() + "' = '" + setting.getValue() + "',")
                        .collect(Collectors.joining())
                + " 'scan.bounded.mode' = 'latest-offset')");
        tables.toChangelogStream(tables.sqlQuery(query))
                .filter(counted)
                .filter(row -> row.getKind() != RowKind.UPDATE_BEFORE)
                .map(
                        row -> FOUND.put(
                                        row.getFieldAs(0),
                                        new Orders(
                                                row.<Long>getFieldAs(1),
                                                row.<BigDecimal>getFieldAs(2)
                                                        .unscaledValue()
                                                        .longValueExact()))
                                == null,
                        Types.BOOLEAN);
        environment.execute();
        return IngestPeers::found;
    }

    /** Inserts every row, in batches that the driver rewrites into long statements, into a table without an index. */
    Callable<Orders> insert(String topic) throws Exception {
        String url = bench.postgres("raw") + "&reWriteBatchedInserts=true";
        Bench.execute(
                url,
                "DROP TABLE IF EXISTS orders",
                "CREATE TABLE orders " + Orders.TABLE + " WITH (autovacuum_enabled = off)");
        StreamExecutionEnvironment environment = environment(Map.of());
        messages(environment, topic).sinkTo((Sink<byte[]>) context -> new Inserter(url));
        environment.execute();
        return () -> {
            try (Connection connection = DriverManager.getConnection(url);
                    Statement statement = connection.createStatement();
                    ResultSet totals = statement.executeQuery("SELECT COUNT(*), 100 * SUM(amount) FROM orders")) {
                Bench.check(totals.next(), "PostgreSQL gave no totals");
                Orders found =
                        new Orders(totals.getLong(1), totals.getBigDecimal(2).longValueExact());
                // Or writing its pages out would take from the next contender.
                statement.execute("DROP TABLE orders");
                return found;
            }
        };
    }

    private static Orders found() {
        return new Orders(
                FOUND.values().stream().mapToLong(Orders::rows).sum(),
                FOUND.values().stream().mapToLong(Orders::cents).sum());
    }

    private StreamExecutionEnvironment environment(Map<String, String> more) {
        FOUND.clear();
        Configuration settings = Configuration.fromMap(Map.of(
                "execution.checkpointing.interval",
                        Orders.definition().publishEvery().toMillis() + " ms",
                "pipeline.object-reuse", "true",
                "restart-strategy.type", "none",
                "rest.bind-port", "0"));
        more.forEach(settings::setString);
        for (String host : List.of(
                "jobmanager.rpc.address",
                "jobmanager.bind-host",
                "taskmanager.host",
                "taskmanager.bind-host",
                "rest.address",
                "rest.bind-address")) {
            settings.setString(host, "127.0.0.1");
        }
        return StreamExecutionEnvironment.createLocalEnvironment(PARALLELISM, settings);
    }

    private DataStream<byte[]> messages(StreamExecutionEnvironment environment, String topic) {
        var source = KafkaSource.<byte[]>builder()
                .setBootstrapServers(bench.bootstrap())
                .setTopics(topic)
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setBounded(OffsetsInitializer.latest())
                .setValueOnlyDeserializer(new Bytes());
        CONSUMER.forEach(source::setProperty);
        return environment.fromSource(source.build(), WatermarkStrategy.noWatermarks(), "kafka");
    }

    private static final class Bytes extends AbstractDeserializationSchema<byte[]> {
        private static final long serialVersionUID = 1;

        @Override
        public byte[] deserialize(byte[] message) {
            return message;
        }
    }

    private static final class Discarder implements SinkWriter<byte[]> {
        private long rows;
        private long cents;
        private long others;

        @Override
        public void write(byte[] message, Context context) throws IOException {
            try (JsonParser parser = JSON.createParser(message)) {
                parser.nextToken();
                while (parser.nextFieldName() != null) {
                    JsonToken token = parser.nextToken();
                    if (token == JsonToken.VALUE_NUMBER_FLOAT) {
                        cents += Math.round(100 * parser.getDoubleValue());
                    } else if (token == JsonToken.VALUE_NUMBER_INT) {
                        others += parser.getLongValue();
                    } else if (token == JsonToken.VALUE_STRING) {
                        others += parser.getText().length();
                    }
                }
            }
            rows++;
        }

        @Override
        public void flush(boolean endOfInput) {
            // Using the other values keeps the compiler from skipping them.
            FOUND.put(this, new Orders(others < 0 ? 0 : rows, cents));
        }

        @Override
        public void close() {}
    }

    private static final class Inserter implements SinkWriter<byte[]> {
        private final Connection connection;
        private final PreparedStatement insert;
        private int batched;

        Inserter(String url) throws IOException {
            try {
                connection = DriverManager.getConnection(url);
                connection.setAutoCommit(false);
                insert = connection.prepareStatement("INSERT INTO orders VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
            } catch (SQLException e) {
                throw new IOException(e);
            }
        }

        @Override
        public void write(byte[] message, Context context) throws IOException {
            try (JsonParser parser = JSON.createParser(message)) {
                parser.nextToken();
                for (int column = 1; parser.nextFieldName() != null; column++) {
                    switch (parser.nextToken()) {
                        case VALUE_NUMBER_INT -> insert.setLong(column, parser.getLongValue());
                        case VALUE_NUMBER_FLOAT -> insert.setBigDecimal(column, parser.getDecimalValue());
                        case VALUE_STRING -> insert.setObject(column, parser.getText(), java.sql.Types.OTHER);
                        default -> insert.setBoolean(column, parser.getBooleanValue());
                    }
                }
                insert.addBatch();
            } catch (SQLException e) {
                throw new IOException(e);
            }
            if (++batched == BATCH_ROWS) {
                flush(false);
            }
        }

        @Override
        public void flush(boolean endOfInput) throws IOException {
            try {
                insert.executeBatch();
                connection.commit();
                batched = 0;
            } catch (SQLException e) {
                throw new IOException(e);
            }
        }

        @Override
        public void close() throws SQLException {
            connection.close();
        }
    }
}
