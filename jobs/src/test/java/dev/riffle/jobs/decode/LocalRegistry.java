package dev.riffle.jobs.decode;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.Schema;

/** The reading part of a schema registry's REST API, on loopback, with the login me:s3cret. */
public final class LocalRegistry implements AutoCloseable {
    /** Ends the key of a reply to a request for the serialized form. */
    public static final String SERIALIZED = "?format=serialized";

    public final Map<String, Map<String, ?>> replies = new ConcurrentHashMap<>();
    public final List<String> requests = new CopyOnWriteArrayList<>();
    public volatile boolean failing;

    /** How many more requests find no schema, as on a node that lags. */
    public final AtomicInteger lag = new AtomicInteger();

    private final HttpServer server;

    public LocalRegistry() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    public String url() {
        return "http://me:s3cret@127.0.0.1:" + server.getAddress().getPort();
    }

    public void register(int id, Schema schema) {
        replies.put("/schemas/ids/" + id, Map.of("schema", schema.toString()));
    }

    /** Registers a file with its imports as references, but for those that a registry knows by itself. */
    public void register(int id, FileDescriptor file) {
        put("/schemas/ids/" + id, id, file);
    }

    private void put(String path, int id, FileDescriptor file) {
        List<Map<String, ?>> references = new ArrayList<>();
        for (FileDescriptor imported : file.getDependencies()) {
            String name = imported.getName();
            if (!name.matches("(google|confluent)/.*")) {
                int importedId = 1000 + replies.size();
                register(importedId, imported);
                put("/subjects/" + name + "/versions/1", importedId, imported);
                references.add(Map.of("name", name, "subject", name, "version", 1));
            }
        }
        // A registry does not keep the name of a file.
        byte[] descriptor =
                file.toProto().toBuilder().setName("default").build().toByteArray();
        Map.of("", "syntax = \"proto3\";", SERIALIZED, Base64.getEncoder().encodeToString(descriptor))
                .forEach((form, schema) -> replies.put(
                        path + form,
                        Map.of("id", id, "schemaType", "PROTOBUF", "schema", schema, "references", references)));
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        requests.add(path);
        String query = exchange.getRequestURI().getQuery();
        if (query != null && query.contains("format=serialized") && replies.containsKey(path + SERIALIZED)) {
            path += SERIALIZED;
        }
        int status = replies.containsKey(path) && lag.decrementAndGet() < 0 ? 200 : 404;
        if (!"Basic bWU6czNjcmV0".equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            status = 401;
        } else if (failing) {
            status = 503;
        }
        int code = status == 404 && path.startsWith("/schemas/ids/") ? 40403 : status;
        byte[] body =
                new ObjectMapper().writeValueAsBytes(status == 200 ? replies.get(path) : Map.of("error_code", code));
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
