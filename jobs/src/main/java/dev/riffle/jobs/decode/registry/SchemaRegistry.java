package dev.riffle.jobs.decode.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.riffle.InvalidInputException;
import dev.riffle.jobs.decode.json.JsonText;
import dev.riffle.jobs.decode.value.BadRecordException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A schema registry with Confluent's REST API. Only the registry's own word that it has no such schema rejects a record;
 * any other failure fails the task.
 */
public final class SchemaRegistry {
    /** A framed message starts with a zero byte and its schema's id. */
    public static final int HEADER_BYTES = 5;

    /** The header in which a serialiser may name the schema instead. */
    public static final String ID_HEADER = "__value_schema_id";

    private static final int SCHEMA_NOT_FOUND = 40403;
    private static final Duration TIMEOUT = Duration.ofSeconds(15);
    private static final String SERIALIZED = "format=serialized";

    /** Only a registry's leader is sure to have a new schema, so the others are asked again. */
    private static final int LAG_ATTEMPTS = 10;

    private static final Duration LAG_PAUSE = Duration.ofMillis(200);

    /** No id is waited for in this time, or garbage with ever new ids would hold the job up. */
    private static final Duration AFTER_VAIN_WAIT = Duration.ofMinutes(1);

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final JsonText json = new JsonText();
    /** Without the login, and so safe to show. */
    private final String address;

    private final @Nullable String login;
    private final SchemaCache<String> types = new SchemaCache<>(id -> typeOf(byId(id)));
    private long nextWait = System.nanoTime();

    /** The languages of schemas, by the registry's names. */
    public enum SchemaType {
        AVRO,
        PROTOBUF,
        JSON
    }

    /**
     * A schema, or one that it refers to.
     *
     * @param name what it is referred to as; empty for the schema that was asked for
     * @param text of Protobuf, a file descriptor in base64
     */
    public record Part(String name, String text) {}

    private record Reply(int status, JsonNode body) {
        boolean lacksSchema() {
            return status == 404 && body.path("error_code").asInt() == SCHEMA_NOT_FOUND;
        }

        String schema() {
            return body.path("schema").asText();
        }
    }

    public SchemaRegistry(String url) {
        URI uri = parse(url);
        address = uri.getScheme() + "://" + uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort())
                + uri.getRawPath().replaceFirst("/+$", "");
        login = uri.getUserInfo() == null
                ? null
                : "Basic "
                        + Base64.getEncoder().encodeToString(uri.getUserInfo().getBytes(StandardCharsets.UTF_8));
    }

    private static URI parse(String url) {
        try {
            URI uri = new URI(url);
            if (uri.getHost() != null && uri.getPort() < 1 << 16 && url.matches("https?://.*")) {
                return uri;
            }
        } catch (URISyntaxException e) {
            // Not passed on, since it quotes the password.
        }
        throw new InvalidInputException("The schema registry must be a URL such as http://host:8081 or"
                + " https://user:password@host. Percent-encode signs in the password.");
    }

    public void requireReachable() {
        get("/schemas/types");
    }

    public static boolean isFramed(byte[] bytes, int offset, int length) {
        return length >= HEADER_BYTES && bytes[offset] == 0;
    }

    /** The id in a framed message. */
    public static int id(byte[] bytes, int offset) {
        return ByteBuffer.wrap(bytes).getInt(offset + 1);
    }

    /** Empty unless the message is framed, and the registry has a schema of one of these types under its id. */
    public Optional<SchemaType> typeOf(byte[] message) {
        if (!isFramed(message, 0, message.length)) {
            return Optional.empty();
        }
        try {
            String type = types.get(id(message, 0));
            return Stream.of(SchemaType.values())
                    .filter(known -> known.name().equals(type))
                    .findFirst();
        } catch (BadRecordException noSuchSchema) {
            return Optional.empty();
        }
    }

    /** The texts of an Avro schema's references, each after its own, and last its own text. */
    public List<Part> avro(int id) {
        List<Part> parts = new ArrayList<>();
        collect("", require(id, SchemaType.AVRO, "Avro"), path -> withSchema(get(path)), new HashSet<>(), parts);
        return parts;
    }

    /** The descriptors of a Protobuf schema's imports, each after its own, and last its own descriptor. */
    public List<Part> protobuf(int id) {
        // The type is asked for first, since some registries refuse to serialize another.
        require(id, SchemaType.PROTOBUF, "Protobuf");
        List<Part> parts = new ArrayList<>();
        collect("", serialized(id), this::serializedVersion, new HashSet<>(), parts);
        return parts;
    }

    private Reply require(int id, SchemaType expected, String spelled) {
        Reply reply = byId(id);
        if (!typeOf(reply).equals(expected.name())) {
            throw new BadRecordException("the schema with the id " + id + " is " + typeOf(reply) + ", not " + spelled);
        }
        return reply;
    }

    private Reply byId(int id) {
        Reply reply = get("/schemas/ids/" + id);
        if (reply.lacksSchema() && System.nanoTime() - nextWait >= 0) {
            for (int attempt = 0; attempt < LAG_ATTEMPTS && reply.lacksSchema(); attempt++) {
                LockSupport.parkNanos(LAG_PAUSE.toNanos());
                reply = get("/schemas/ids/" + id);
            }
            nextWait = System.nanoTime() + (reply.lacksSchema() ? AFTER_VAIN_WAIT.toNanos() : 0);
        }
        if (reply.lacksSchema()) {
            throw new BadRecordException("the registry has no schema with the id " + id);
        }
        return withSchema(reply);
    }

    private static String typeOf(Reply reply) {
        return reply.body().path("schemaType").asText(SchemaType.AVRO.name());
    }

    private Reply serialized(int id) {
        Reply reply = withSchema(get("/schemas/ids/" + id + "?" + SERIALIZED));
        if (!isBase64(reply.schema())) {
            throw new InvalidInputException("The schema registry at " + address + " gives the schema with the id " + id
                    + " only as .proto text, and not with " + SERIALIZED + ". Upgrade it, or set source.schema_file to"
                    + " a set of descriptors instead.");
        }
        return reply;
    }

    /** A registry may serialize a schema only when it is asked for by its id. */
    private Reply serializedVersion(String path) {
        Reply reply = withSchema(get(path + "&" + SERIALIZED));
        return isBase64(reply.schema())
                ? reply
                : serialized(reply.body().path("id").asInt());
    }

    private static boolean isBase64(String text) {
        try {
            return Base64.getDecoder().decode(text).length > 0;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private Reply withSchema(Reply reply) {
        if (reply.status() != 200 || !reply.body().path("schema").isTextual()) {
            throw new InvalidInputException(address + " answered with status " + reply.status() + " and no schema."
                    + " Check that it is the address of the schema registry.");
        }
        return reply;
    }

    /** Adds a schema after those that it refers to. */
    private static void collect(
            String name, Reply reply, Function<String, Reply> versions, Set<List<String>> seen, List<Part> parts) {
        boolean namesAreFiles = typeOf(reply).equals(SchemaType.PROTOBUF.name());
        for (JsonNode reference : reply.body().path("references")) {
            String subject = URLEncoder.encode(reference.path("subject").asText(), StandardCharsets.UTF_8);
            String path = "/subjects/" + subject.replace("+", "%20") + "/versions/"
                    + reference.path("version").asInt() + "?deleted=true";
            String referred = reference.path("name").asText();
            if (seen.add(List.of(path, namesAreFiles ? referred : ""))) {
                collect(referred, versions.apply(path), versions, seen, parts);
            }
        }
        parts.add(new Part(name, reply.schema()));
    }

    private Reply get(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(address + path)).timeout(TIMEOUT);
        if (login != null) {
            request.header("Authorization", login);
        }
        HttpResponse<byte[]> response;
        try {
            // A request's own timeout ends with the headers.
            response = client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                    .get(2 * TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new RegistryUnavailableException(address, String.valueOf(e.getCause() == null ? e : e.getCause()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RegistryUnavailableException(address, "interrupted");
        }
        int status = response.statusCode();
        if (status == 401 || status == 403) {
            throw new InvalidInputException("The schema registry at " + address + " refused the login (status " + status
                    + "). Give it in the URL, as https://user:password@host.");
        }
        if (status >= 500 || status == 408 || status == 429) {
            throw new RegistryUnavailableException(address, "status " + status);
        }
        try {
            return new Reply(status, json.tree(response.body(), 0, response.body().length));
        } catch (IOException notJson) {
            return new Reply(status, MissingNode.getInstance());
        }
    }
}
