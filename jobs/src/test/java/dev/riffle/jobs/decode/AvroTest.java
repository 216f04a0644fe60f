package dev.riffle.jobs.decode;

import static dev.riffle.jobs.decode.AvroSamples.bytes;
import static dev.riffle.jobs.decode.AvroSamples.framed;
import static dev.riffle.jobs.decode.AvroSamples.record;
import static dev.riffle.jobs.decode.AvroSamples.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.jobs.decode.registry.RegistryUnavailableException;
import dev.riffle.testing.RefusingPort;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class AvroTest {
    private static final Schema SMALL = schema("{'name': 'n', 'type': 'int'}");
    private static final Schema RICH = schema("""
            {'name': 'tags', 'type': {'type': 'array', 'items': {'type': 'map', 'values': 'string'}}},
            {'name': 'N', 'type': 'long'}, {'name': 'n', 'type': 'long'}, {'name': 'S', 'type': ['null', 'string']},
            {'name': 'f', 'type': 'float'}, {'name': 'b', 'type': 'boolean'},
            {'name': 'e', 'type': {'type': 'enum', 'name': 'E', 'symbols': ['A', 'B']}},
            {'name': 'd', 'type': {'type': 'bytes', 'logicalType': 'decimal', 'precision': 9, 'scale': 2}},
            {'name': 'day', 'type': {'type': 'int', 'logicalType': 'date'}},
            {'name': 't', 'type': {'type': 'long', 'logicalType': 'timestamp-micros'}},
            {'name': 'in', 'type': ['null', {'type': 'record', 'name': 'I', 'fields': [{'name': 'x', 'type': 'double'}]}]}
            """);
    private static final String COLUMNS = "n: long, s: string, f: double, b: boolean, e: string, d: 'decimal(9,3)',"
            + " day: date, t: timestamp, x: {type: double, from: in.x}, again: {type: string, from: n}, absent: long";

    @TempDir
    Path directory;

    private static GenericRecord rich(double x) {
        return record(
                RICH,
                List.of(Map.of("k", "v")),
                9L,
                -5L,
                "é😀\0",
                0.1f,
                true,
                new GenericData.EnumSymbol(RICH.getField("e").schema(), "B"),
                ByteBuffer.wrap(new byte[] {-5, 46}),
                19723,
                1_700_000_000_000_001L,
                record(RICH.getField("in").schema().getTypes().get(1), x));
    }

    private MessageDecoder decoder(String columns, String setting) {
        return MessageDecoder.create(DefinitionReader.parse(
                "{name: t, source: {format: avro, " + setting + "}, columns: {" + columns + "}}",
                directory,
                List.of()));
    }

    private MessageDecoder decoder(String columns, Schema schema) throws IOException {
        Files.writeString(directory.resolve("t.avsc"), schema.toString());
        return decoder(columns, "schema_file: t.avsc");
    }

    private MessageDecoder fromRegistry(String url) {
        return decoder("n: long", "schema_registry: '" + url + "'");
    }

    private static String outcome(MessageDecoder decoder, byte[] message) {
        Arrival arrival = decoder.decode(message, "p-0", 7, "id");
        return Arrivals.row(arrival) == null
                ? arrival.rejection().reason()
                : Arrivals.row(arrival).toString().replaceAll(" u=.*", "");
    }

    @Test
    void readsEveryTypeByASchemaFile() throws IOException {
        MessageDecoder decoder = decoder(COLUMNS, RICH);

        assertThat(outcome(decoder, bytes(rich(2.5))))
                .isEqualTo("(-5, é😀\0, 0.1, true, B, -12.340, 2024-01-01, 2023-11-14T22:13:20.000001, 2.5, -5, null)");
        assertThat(outcome(decoder, bytes(rich(Double.NaN)))).contains("column x", "not a finite number");
        assertThat(outcome(decoder("tags: string", RICH), bytes(rich(1)))).contains("the Avro type is array");
        assertThat(outcome(decoder("other: long", RICH), bytes(rich(1)))).contains("none of the definition's fields");
        assertThat(outcome(decoder("n: long", SMALL), framed(1, record(SMALL, 5))))
                .contains("source.schema_registry");
    }

    @Test
    void damagedMessagesNeverThrowOrSpoilTheNext() throws IOException {
        assertThat(Damage.shareRejected(decoder(COLUMNS, RICH), bytes(rich(2.5)), 20_000))
                .isBetween(0.5, 0.99);
    }

    @Test
    void claimedSizesAndDepthsAreNotBelieved() throws IOException {
        byte[] huge = HexFormat.of().parseHex("02feffffffffffffff7f");
        byte[] deep = new byte[1_000_000];
        Arrays.fill(deep, (byte) 2);
        Map.of(
                        "'string'",
                        "ends early",
                        "{'type': 'array', 'items': 'null'}",
                        "over the limit",
                        "['null', 'R']",
                        "over the limit")
                .forEach((type, reason) -> {
                    try {
                        Schema schema = schema("{'name': 'n', 'type': 'int'}, {'name': 'x', 'type': " + type + "}");
                        assertThat(outcome(decoder("n: long", schema), type.contains("'R'") ? deep : huge))
                                .contains(reason);
                    } catch (IOException e) {
                        throw new AssertionError(e);
                    }
                });
    }

    @Test
    void fetchesEachSchemaOnceAndFollowsReferences() throws IOException {
        try (LocalRegistry registry = new LocalRegistry()) {
            registry.register(1, SMALL);
            registry.register(2, RICH);
            registry.replies.put("/subjects/a b/versions/4", Map.of("schema", SMALL.toString()));
            registry.replies.put(
                    "/schemas/ids/3",
                    Map.of("schema", "[\"R\"]", "references", List.of(Map.of("subject", "a b", "version", 4))));
            registry.replies.put("/schemas/ids/4", Map.of("schema", "", "schemaType", "PROTOBUF"));
            MessageDecoder decoder = fromRegistry(registry.url());

            for (int n = 0; n < 3; n++) {
                assertThat(outcome(decoder, framed(1, record(SMALL, n)))).isEqualTo("(" + n + ")");
                assertThat(outcome(decoder, framed(2, rich(1)))).isEqualTo("(-5)");
            }
            assertThat(registry.requests).containsExactly("/schemas/ids/1", "/schemas/ids/2");
            assertThat(outcome(decoder, new byte[] {0, 0, 0, 0, 3, 0, 14})).isEqualTo("(7)");
            assertThat(outcome(decoder, framed(4, rich(1)))).contains("PROTOBUF, not Avro");
            assertThat(outcome(decoder, framed(5, rich(1)))).contains("no schema with the id 5");
            assertThat(outcome(decoder, bytes(rich(1)))).contains("source.schema_file");
        }
    }

    @Test
    void aSchemaThatANodeHasYetToLearnIsWaitedForButGarbageOnlyOnce() throws IOException {
        try (LocalRegistry registry = new LocalRegistry()) {
            registry.register(1, SMALL);
            byte[] message = framed(1, record(SMALL, 5));
            String whole = outcome(fromRegistry(registry.url()), message);
            MessageDecoder decoder = fromRegistry(registry.url());

            registry.lag.set(3);
            assertThat(outcome(decoder, message)).isEqualTo(whole).doesNotContain("no schema");

            assertThat(outcome(decoder, framed(7, record(SMALL, 5)))).contains("no schema with the id 7");
            assertThat(outcome(decoder, framed(8, record(SMALL, 5)))).contains("no schema with the id 8");
            assertThat(registry.requests).containsOnlyOnce("/schemas/ids/8");
        }
    }

    @Test
    void aValueWhoseSchemaIsInAHeaderIsNotTakenForAFramedOne() throws IOException {
        try (LocalRegistry registry = new LocalRegistry()) {
            registry.register(1, SMALL);
            Delivery delivery =
                    new Delivery(null, 0, 0, true, "t", List.of(new RecordHeader("__value_schema_id", new byte[17])));

            Arrival arrival = fromRegistry(registry.url()).decode(framed(1, record(SMALL, 5)), "t-0", 0, "", delivery);

            assertThat(arrival.rows()).isEmpty();
            assertThat(arrival.rejected().get(0).rejection().reason()).contains("in the header __value_schema_id");
        }
    }

    @Test
    void aRegistryThatFailsRejectsNothingAndShowsNoPassword() throws IOException {
        byte[] message = framed(1, record(SMALL, 5));
        try (LocalRegistry registry = new LocalRegistry();
                RefusingPort closed = new RefusingPort()) {
            registry.register(1, SMALL);
            for (String wrong :
                    List.of(registry.url() + "/elsewhere", registry.url().replace("me:", "you:"), "me:s3cret@x y")) {
                assertThatThrownBy(() -> outcome(fromRegistry(wrong), message))
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageNotContaining("s3cret");
            }
            registry.failing = true;
            for (String away : List.of(registry.url(), "http://me:s3cret@" + closed.address())) {
                assertThatThrownBy(() -> outcome(fromRegistry(away), message))
                        .isInstanceOf(RegistryUnavailableException.class)
                        .hasMessageNotContaining("s3cret");
            }
        }
    }
}
