package dev.riffle.jobs.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.definition.DefinitionReader;
import dev.riffle.jobs.ledger.Change;
import dev.riffle.row.Row;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Without a ledger, where the decoder alone judges an event. */
@Tag("slow")
class DebeziumTest {
    private static MessageDecoder decoder(String columns, String... overrides) {
        String yaml = "{name: t, source: {format: debezium-json, ledger: false}, key: id, columns: {id: long, "
                + columns + "}}";
        return MessageDecoder.create(DefinitionReader.parse(yaml, Path.of(""), List.of(overrides)));
    }

    /** Names need no quotes, and ' stands for one. */
    private static byte[] json(String shorthand) {
        return shorthand
                .replaceAll("(?<=[{ ])([a-z]+):", "'$1':")
                .replace('\'', '"')
                .getBytes(UTF_8);
    }

    private static String shown(String sign, Row row) {
        return row == null ? "" : sign + row.toString().replaceAll(" u=.*", "");
    }

    /** The rows that leave and come, whether stale rows may stay, and a part of the reason for a rejection. */
    private static void check(MessageDecoder decoder, String event, String effect, String reason) {
        Arrival arrival = decoder.decode(json(event), "p-0", 7, "id");

        String rows = arrival.changes().stream()
                .map(change -> (change.kind() == Change.Kind.TRUNCATE ? "truncate" : "")
                        + shown("-", change.before())
                        + shown("+", Arrivals.only(change.after()))
                        + (change.unchanged().isEmpty() ? "" : change.unchanged()))
                .collect(Collectors.joining());
        assertThat(rows + (arrival.rejected().stream().allMatch(rejected -> rejected.doubt() == null) ? "" : "stale"))
                .isEqualTo(effect == null ? "" : effect);
        if (reason == null) {
            assertThat(arrival.rejection()).isNull();
        } else {
            assertThat(arrival.rejection().reason()).contains(reason);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {before: null, after: {id: 1, s: 'a', n: 2}, op: 'c'} | +(1, a, 2) |
            {op: 'r', source: {op: 'd'}, after: {id: 1}} | +(1, null, null) |
            {before: {id: 1, s: 'a', n: 2}, after: {id: 1, s: 'b', n: 3}, op: 'u'} | -(1, a, 2)+(1, b, 3) |
            {before: {id: 1, s: 'a', n: 2}, after: null, op: 'd'} | -(1, a, 2) |
            null | |
            {op: 'm', message: {prefix: 'x'}} | |
            {op: 't', before: null, after: null} | truncate |
            {before: null, after: {id: 1, s: 'b', n: 3}, op: 'u'} | stale | REPLICA IDENTITY FULL
            {before: {id: 1, s: 'a'}, after: {id: 1, s: 'b', n: 3}, op: 'u'} | stale | lacks a column
            {op: 'd'} | stale | REPLICA IDENTITY FULL
            {before: {id: 1}, after: {id: 1, s: 'b', n: 3}, op: 'u'} | stale | REPLICA IDENTITY FULL
            {before: {id: null, s: 'a'}, after: {id: 1, s: 'b', n: 3}, op: 'u'} | stale | REPLICA IDENTITY FULL
            {before: {id: 1, s: null, n: null}, op: 'd'} | stale | REPLICA IDENTITY FULL
            {before: {id: 1, s: '', n: 0}, source: {connector: 'postgresql'}, op: 'd'} | stale | REPLICA IDENTITY FULL
            {before: {id: 1, s: '', n: ''}, source: {connector: 'postgresql'}, op: 'd'} | stale | REPLICA IDENTITY FULL
            {before: {id: 1, s: '', n: 0, x: 5}, source: {connector: 'postgresql'}, op: 'd'} | -(1, , 0) |
            {before: {id: 1, s: '', n: 0}, source: {connector: 'mysql'}, op: 'd'} | -(1, , 0) |
            {before: {id: 1, s: 'big', n: 2}, after: {id: 1, s: '~', n: 3}, op: 'u'} | -(1, big, 2)+(1, big, 3) |
            {before: {id: 1, s: '~', n: 2}, after: {id: 1, s: '~', n: 3}, op: 'u'} | stale | REPLICA IDENTITY FULL
            {after: {id: 1, s: '~', n: 3}, op: 'c'} | +(1, null, 3)[1] |
            {before: {id: 1, s: 'a', n: 2}, after: {id: 1, n: {a: [1]}, s: 'a'}, op: 'u'} | -(1, a, 2) | found an object
            {before: {id: 1, n: [[1]], s: 'a'}, after: {id: 1, s: 'a', n: 2}, op: 'u'} | +(1, a, 2) |
            {after: {s: 'a'}, op: 'c'} | stale| key column id
            {id: 1, s: 'a'} | stale| set source.format to json
            """)
    void appliesEventsWithOrWithoutTheEnvelope(String shorthand, String effect, String reason) {
        MessageDecoder decoder = decoder("s: string, n: long");
        String event = shorthand.replace("~", "__debezium_unavailable_value");

        check(decoder, event, effect, reason);
        check(decoder, "{schema: {type: 'struct'}, payload: " + event + "}", effect, reason);
        check(decoder, "{payload: " + event + ", schema: {type: 'struct'}}", effect, reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            decimal(9,2) | seed=1 | 'BNI=' | 12.34 |
            decimal(9,2) | seed=1 | '+y4=' | -12.34 |
            decimal(9,2) | seed=1 | 'AeJA' | 1234.56 |
            decimal(9,2) | seed=1 | '12.34' | 12.34 |
            decimal(9,2) | seed=1 | 12.34 | 12.34 |
            decimal(9,2) | seed=1 | '1234' | | source.decimals
            decimal(9,2) | source.decimals=text | '1234' | 1234.00 |
            decimal(9,2) | source.decimals=base64 | '1234' | -26588.24 |
            decimal(9,2) | source.null_values=none | 'none' | null |
            decimal(3,2) | seed=1 | 'BNI=' | | out of range
            double | seed=1 | {scale: 3, value: 'BNI='} | 1.234 |
            double | seed=1 | {scale: 2000000000, value: 'BNI='} | | not a decimal
            date | seed=1 | 19723 | 2024-01-01 |
            date | seed=1 | '2024-01-01' | 2024-01-01 |
            timestamp | seed=1 | 1700000000000 | | 'format'
            timestamp | columns.x.format=epoch_micros | 1700000000000001 | 2023-11-14T22:13:20.000001 |
            timestamp | columns.x.format=epoch_nanos | 1700000000000001999 | 2023-11-14T22:13:20.000001 |
            """)
    void readsValuesWithoutASchema(String type, String setting, String value, String expected, String reason) {
        check(
                decoder("x: '" + type + "'", setting),
                "{op: 'c', after: {id: 1, x: " + value + "}}",
                expected == null ? null : "+(1, " + expected + ")",
                reason);
    }

    private static String withSchema(String name, String event) {
        String fields = "fields: [{field: 'x', name: '" + name + "', parameters: {scale: '3'}}]";
        return "{schema: {fields: [{field: 'before', " + fields + "}, {field: 'after', " + fields + "}]}, payload: "
                + event + "}";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            decimal(9,4) | org.apache.kafka.connect.data.Decimal | 'BNI=' | 1.2340
            string | org.apache.kafka.connect.data.Decimal | 'BNI=' | 1.234
            decimal(9,2) | none | '1234' | 1234.00
            date | io.debezium.time.Date | -1 | 1969-12-31
            string | io.debezium.time.Date | 19723 | 2024-01-01
            timestamp | io.debezium.time.Timestamp | 1700000000123 | 2023-11-14T21:13:20.123
            timestamp | io.debezium.time.MicroTimestamp | 1700000000000123 | 2023-11-14T21:13:20.000123
            timestamp | io.debezium.time.NanoTimestamp | 1700000000000123456 | 2023-11-14T21:13:20.000123
            timestamp | io.debezium.time.ZonedTimestamp | '2023-11-14T22:13:20Z' | 2023-11-14T22:13:20
            timestamp | org.apache.kafka.connect.data.Timestamp | 1700000000123 | 2023-11-14T22:13:20.123
            """)
    void readsValuesAsTheSchemaSays(String type, String name, String value, String expected) {
        MessageDecoder decoder = decoder("x: '" + type + "'", "source.timezone=Europe/Berlin");
        String row = "{id: 1, x: " + value + "}";
        check(decoder, withSchema("earlier", "{op: 'm'}"), null, null);

        check(
                decoder,
                withSchema(name, "{op: 'u', before: " + row + ", after: " + row + "}"),
                "-(1, " + expected + ")+(1, " + expected + ")",
                null);
    }

    @Test
    void derivedColumnsSeeTheValueBehindAPlaceholderAndBothImagesShareADraw() {
        Arrival update = decoder("s: string, size: {type: long, as: length(s)}")
                .decode(
                        json("{op: 'u', before: {id: 1, s: 'big'}, after: {id: 1, s: '__debezium_unavailable_value'}}"),
                        "p-0",
                        7,
                        "id");

        Change change = update.changes().get(0);
        assertThat(Arrivals.only(change.after()).value(2)).isEqualTo(3L);
        assertThat(Arrivals.only(change.after())).isEqualTo(change.before());
    }

    @Test
    void aChangeThatMayHaveOvertakenItsInsertIsRejected() {
        Arrival delete = decoder("n: long")
                .decode(
                        json("{op: 'd', before: {id: 1, n: 2}}"),
                        "p-0",
                        7,
                        "id",
                        new Delivery(null, 0, 0, false, "t", List.of()));

        assertThat(delete.changes()).isEmpty();
        assertThat(delete.rejection().reason()).contains("message.key.columns");
    }

    @Test
    void damagedEventsNeverThrowOrSpoilTheNext() {
        String event =
                "{before: {id: 1, x: 'BNI=', d: '2024-01-01', v: {scale: 1, value: 'AQ=='}}, after: {id: 1, x: 'AeJA'}, op: 'u'}";
        MessageDecoder decoder = decoder("x: 'decimal(9,3)', d: date, v: double");

        for (String message : List.of(event, withSchema("org.apache.kafka.connect.data.Decimal", event))) {
            assertThat(Damage.shareRejected(decoder, json(message), 10_000)).isBetween(0.5, 0.99);
        }
    }
}
