package dev.riffle.jobs.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.definition.DefinitionReader;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class MessageDecoderTest {
    private static MessageDecoder decoder(String columns, String... overrides) {
        return MessageDecoder.create(
                DefinitionReader.parse("name: t\ncolumns: {" + columns + "}", Path.of(""), List.of(overrides)));
    }

    private static Arrival decode(MessageDecoder decoder, String message) {
        return decoder.decode(message.getBytes(StandardCharsets.UTF_8), "p-0", 7, "id");
    }

    /** The row's values, or the reason for which it is rejected. */
    private static String outcome(MessageDecoder decoder, String message) {
        Arrival arrival = decode(decoder, message);
        return Arrivals.row(arrival) == null
                ? "! " + arrival.rejection().reason()
                : Arrivals.row(arrival).toString().replaceAll(" u=.*", "");
    }

    private static void check(String outcome, String expected) {
        if (expected.startsWith("! ")) {
            assertThat(outcome).startsWith("! ").contains(expected.substring(2));
        } else {
            assertThat(outcome).isEqualTo("(" + expected + ")");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            long | -9223372036854775808 | -9223372036854775808
            long | 9223372036854775808 | ! out of range
            long | +12.0 | 12
            long | 1e3 | 1000
            long | 1e9999 | ! out of range
            long | 1.5 | ! not a whole number
            long | 1.000 | ! source.decimal_mark
            long | 1,000 | ! source.decimal_mark
            long | - | ! not a number
            long | １２ | ! not a number
            long | n/a | ! source.null_values
            double | -0.0 | 0.0
            double | 0.30000000000000004 | 0.30000000000000004
            double | −1.5E-7 | -1.5E-7
            double | 1e999 | ! out of range
            double | NaN | ! not a finite number
            double | -Infinity | ! not a finite number
            double | 1d | ! not a number
            double | 0x10 | ! not a number
            decimal(5,2) | -999.9 | -999.90
            decimal(5,2) | 0001.500 | 1.50
            decimal(5,2) | 1000 | ! out of range
            decimal(5,2) | 0.001 | ! more than 2 digits
            decimal(5,2) | 19.990000000000002 | 19.99
            decimal(5,2) | -0.09999999999999432 | -0.10
            decimal(5,2) | 5.551115123125783e-17 | 0.00
            decimal(5,2) | 19.989999771118164 | 19.99
            decimal(18,2) | 12345678901.230001 | 12345678901.23
            decimal(5,2) | 999.9999999999999 | ! out of range
            decimal(5,2) | 19.991000000000003 | ! more than 2 digits
            decimal(5,2) | 0.3333333333333333 | ! more than 2 digits
            decimal(5,2) | 0.000000001 | ! more than 2 digits
            decimal(5,2) | 1.00000000000000000001 | ! more than 2 digits
            decimal(18,2) | 1234567890123.451 | ! more than 2 digits
            decimal(18,2) | 1234567.3984375 | ! more than 2 digits
            decimal(18,18) | 0.999999999999999999 | 0.999999999999999999
            boolean | TRUE | true
            boolean | 0 | false
            boolean | maybe | ! not true or false
            date | 2024-02-29 | 2024-02-29
            date | 0000-00-00 | null
            timestamp | 0000-00-00 00:00:00.000 | null
            timestamp | 0000-00-00 10:00:00 | ! not a valid time
            date | 2024-00-00 | ! not a valid time
            string | 0000-00-00 | 0000-00-00
            date | 2024/2/3 | 2024-02-03
            date | 2024-02-03T00:00:00 | 2024-02-03
            date | 2023-02-29 | ! not a valid time
            date | 03/04/2024 | ! 'format'
            date | 2024-02-03 10:00:00 | ! make the column a timestamp
            timestamp | 1969-12-31 23:59:59.9999999 | 1969-12-31T23:59:59.999999
            timestamp | 2024-01-01T10:00:00.5Z | 2024-01-01T10:00:00.500
            timestamp | 2024-01-01T10:00:00+05:30 | 2024-01-01T04:30
            timestamp | 2024-01-01 10:00:00.25-08 | 2024-01-01T18:00:00.250
            timestamp | 2024-01-01 10:00:00 +0100 | 2024-01-01T09:00
            timestamp | 2024-01-01 10:00 UTC | 2024-01-01T10:00
            timestamp | 2024-01-01 24:00:00 | ! not a valid time
            timestamp | 2024-01-01 10:00:00 PM | ! not a valid time
            timestamp | 1700000000 | ! epoch_millis
            """)
    void readsTextAlikeInBothFormats(String type, String text, String expected) {
        check(outcome(decoder("x: '" + type + "'", "source.format=csv"), '"' + text + '"'), expected);
        check(outcome(decoder("x: '" + type + "'"), "{\"x\":\"" + text + "\"}"), expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            double | source.decimal_mark=, | 1.234,5 | 1234.5
            double | source.decimal_mark=, | 1.5 | ! with ',' as its decimal mark
            long | source.decimal_mark=, | 1.000 | 1000
            long | source.decimal_mark=. | 1,234,567 | 1234567
            double | source.decimal_mark=. | 1,5 | ! with '.' as its decimal mark
            double | source.delimiter=; | 1.234 | ! thousands or a fraction
            long | source.null_values=n/a | n/a | null
            date | columns.x.format=dd/MM/yyyy | 03/04/2024 | 2024-04-03
            date | columns.x.format=dd/MM/yyyy | 31/02/2024 | ! dd/MM/yyyy
            date | columns.x.format=epoch_days | -1 | 1969-12-31
            date | columns.x.format=epoch_days | 0000-00-00 | null
            timestamp | columns.x.format=d/MMM/yyyy:HH:mm:ss Z | 13/Jul/2024:11:00:00 +0200 | 2024-07-13T09:00
            date | source.timezone=Asia/Tokyo | 2024-01-01 | 2024-01-01
            timestamp | columns.x.format=d MMM yyyy h:mm a | 3 apr 2024 1:05 PM | 2024-04-03T13:05
            timestamp | columns.x.format=epoch_seconds | 1700000000.25 | 2023-11-14T22:13:20.250
            timestamp | columns.x.format=epoch_seconds | 1700000000000 | ! outside the years
            timestamp | source.timezone=Europe/Berlin | 2024-07-01 12:00:00 | 2024-07-01T10:00
            timestamp | source.timezone=Europe/Berlin | 2024-07-01T12:00:00Z | 2024-07-01T12:00
            timestamp | source.timezone=Europe/Berlin | 2024-10-27 02:30:00 | 2024-10-27T00:30
            timestamp | source.timezone=Europe/Berlin | 2024-03-31 02:30:00 | ! does not exist
            """)
    void followsTheDeclaredNotation(String type, String setting, String text, String expected) {
        check(outcome(decoder("x: " + type, "source.format=csv", setting), '"' + text + '"'), expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"n": 1.000, "s": "é😀", "other": [{"n": NaN}], "a": {"b": 2}} | 1, é😀, 2
            {"a.b": 2, "s": 10.50} | null, 10.50, 2
            {"n": null, "a": null} | null, null, null
            {"N": 1, "S": "x", "s": "y"} | 1, y, null
            {"n": 1, "N": 2} | 1, null, null
            {"n": 1, "n": 2} | ! twice
            {"n": true} | ! not a number
            {"n": NaN} | ! not a finite number
            {"n": [1]} | ! found an array
            {"a": "{\\"c\\": [], \\"b\\": 2}\\n", "n": 1} | 1, null, 2
            {"a": "{}"} | null, null, null
            {"a": "{\\"b\\": 2, \\"c"} | ! must be an object
            {"a": "{\\"b\\": 2} and more"} | ! must be an object
            {"a": "{\\"b\\": 2.5}"} | ! not a whole number
            {"a": 5} | ! must be an object
            {"s": "\\ud83d"} | ! surrogate
            {"payload": {"n": 1}} | ! none of the definition's fields
            {"schema": {"type": "struct"}, "payload": {"n": 1, "a": {"b": 2}}} | 1, null, 2
            { "payload" : {"s": "}"} , "schema" : null } | null, }, null
            {"schema": "v1", "payload": {"n": 1}, "n": 2} | 2, null, null
            {"schema": {}, "payload": {"n": 1}, "n": 2} | 2, null, null
            {"schema": {}, "payload": {"n": 1}} x | ! none of the definition's fields
            {"n": 1} {"n": 2} | ! more follows
            {"n": 1 | ! not valid JSON
            [1] | ! expected a JSON object
            `` | ! empty
            """)
    void readsJson(String message, String expected) {
        check(outcome(decoder("n: long, s: string, b: {type: long, from: a.b}"), message), expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1, x y ,z | 1, x y, z
            ,, | null, null, null
            "1", " a,""b" ,"" | `1,  a,"b, null`
            1,5" disk,z~ | 1, 5" disk, z
            1,"a~b",z | 1, a~b, z
            1,x | ! expected 3 fields
            1,x,y, | ! found 4
            1,x,"y | ! not closed
            1,"x"y,z | ! follows a closing quote
            """)
    void readsCsv(String message, String expected) {
        check(
                outcome(decoder("n: long, s: string, t: string", "source.format=csv"), message.replace('~', '\n')),
                expected.replace('~', '\n'));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ff", "c0af", "eda080", "e282", "f4908080"})
    void rejectsInvalidUtf8(String hex) {
        String bad = new String(HexFormat.of().parseHex(hex), StandardCharsets.ISO_8859_1);
        Map.of("json", "{\"s\":\"" + bad + "\"}", "csv", bad).forEach((format, message) -> {
            Arrival arrival = decoder("s: string", "source.format=" + format)
                    .decode(message.getBytes(StandardCharsets.ISO_8859_1), "p-0", 7, "id");
            assertThat(arrival.rejection().reason()).contains("not valid UTF-8");
            assertThat(arrival.rejection().position()).isEqualTo(7);
        });
    }

    @Test
    void aTombstoneOnlyMovesThePosition() {
        assertThat(decoder("n: long").decode(null, "p-0", 7, "id")).isEqualTo(Arrival.skipped("p-0", 8, "id"));
    }

    @Test
    void derivesColumnsInOrderAndRejectsTheirOverflow() {
        MessageDecoder decoder = decoder(
                "twice: {type: long, as: n * 2}, n: long, more: {type: double, as: twice + 1}", "source.format=csv");

        check(outcome(decoder, "4"), "8, 4, 9.0");
        check(outcome(decoder, "9223372036854775807"), "! derived column twice");
    }

    @Test
    void drawsFollowTheKeyOrElseThePosition() {
        Draws draws = new Draws(5);
        Row keyed = Arrivals.row(decode(decoder("n: long, s: string", "seed=5", "key=n"), "{\"n\": 1}"));

        assertThat(keyed.drawBits()).isEqualTo(draws.ofKey(keyed, List.of(0)));
        assertThat(Arrivals.row(decode(decoder("n: long", "seed=5"), "{\"n\": 1}"))
                        .drawBits())
                .isEqualTo(draws.ofPosition(draws.source("p-0"), 7));
    }

    @Test
    void readsDoublesAsTheJdkDoes() {
        MessageDecoder decoder = decoder("x: double", "source.format=csv");
        Random random = new Random(1);
        for (int i = 0; i < 50_000; i++) {
            String text = BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(22))
                    .toPlainString();
            assertThat(Arrivals.row(decode(decoder, text)).value(0)).as(text).isEqualTo(Double.parseDouble(text));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            csv | 12,"a,b",2024-01-01 10:00:00.5,1.25,1e3
            json | {"n":12,"s":"a\\u00e9","t":"2024-01-01T10:00:00Z","d":1.25,"x":1e3}
            """)
    void damagedMessagesNeverThrowOrSpoilTheNext(String format, String message) {
        MessageDecoder decoder =
                decoder("n: long, s: string, t: timestamp, d: decimal(5,2), x: double", "source.format=" + format);
        assertThat(Damage.shareRejected(decoder, message.getBytes(StandardCharsets.UTF_8), 20_000))
                .isBetween(0.5, 0.99);
    }

    @Test
    void readsTheLogicalTypesOfAConnectSchemaUnlessAColumnLooksInsideTheEnvelope() {
        String message = """
                {"schema": {"fields": [{"field": "t", "name": "org.apache.kafka.connect.data.Timestamp"},
                  {"field": "d", "name": "org.apache.kafka.connect.data.Decimal", "parameters": {"scale": "2"}}]},
                 "payload": {"t": 1700000000000, "d": "BNI="}}""";

        check(outcome(decoder("t: timestamp, d: double"), message), "2023-11-14T22:13:20, 12.34");
        check(outcome(decoder("t: {type: long, from: payload.t}"), message), "1700000000000");
        assertThat(decode(decoder("t: long"), "{\"schema\":null,\"payload\":null}"))
                .isEqualTo(Arrival.skipped("p-0", 8, "id"));
    }

    @Test
    void readsEachMessageAsIfItWereTheFirst() {
        String columns = "n: long, s: string, t: timestamp, b: boolean";
        List<String> messages = List.of(
                "{\"n\":1,\"s\":\"a\",\"t\":\"2024-03-01T10:00:00\",\"b\":true}",
                " {\"t\":\"2024-03-01 23:59:59.25Z\",\"n\":-999999999999999999} \r\n",
                "{\"t\":\"2024-03-02\",\"n\":-9223372036854775808,\"b\":false}",
                "{\"t\":\"1970-01-01T00:00:60\"}",
                "{\"t\":\"2024-02-30T10:00:00\"}",
                "{\"n\":9223372036854775808}",
                "{\"n\":2}{\"n\":3}",
                "{\"n\":4} x",
                "{\"n\":5",
                "\"s\":\"rest\"}",
                "{\"s\":\"open",
                "{\"n\":6,\"n\":7}",
                "{\"s\":true,\"x\":[{\"n\":8}]}",
                "{\"s\":\"" + "long".repeat(5000) + "\"}",
                // The object ends with Jackson's buffer, and the record does not.
                "{\"s\":\"" + "x".repeat(7992) + "\"}{",
                "[{\"n\":9}]",
                "  ");
        List<String> alone = messages.stream()
                .map(message -> outcome(decoder(columns), message))
                .toList();
        assertThat(alone.stream().filter(outcome -> !outcome.startsWith("! ")).map(alone::indexOf))
                .containsExactly(0, 1, 2, 12, 13, 15);

        MessageDecoder decoder = decoder(columns);
        for (String before : messages) {
            for (int message = 0; message < messages.size(); message++) {
                outcome(decoder, before);
                assertThat(outcome(decoder, messages.get(message))).isEqualTo(alone.get(message));
            }
        }
    }

    @Test
    void holdsARecordToItsLimits() {
        MessageDecoder decoder = decoder("n: long");
        IntFunction<String> nested = depth -> "{\"n\":1,\"x\":" + "[".repeat(depth - 1) + "]".repeat(depth - 1) + "}";
        IntFunction<String> sized = bytes -> "{\"n\":1,\"x\":\"" + "x".repeat(bytes - 14) + "\"}";

        check(outcome(decoder, nested.apply(500)), "1");
        check(outcome(decoder, nested.apply(501)), "! nesting depth (501) exceeds the maximum allowed (500)");
        check(outcome(decoder, nested.apply(1_000_000)), "! nesting depth");
        check(outcome(decoder, sized.apply(4 << 20)), "1");
        check(outcome(decoder, sized.apply((4 << 20) + 1)), "! limit of 4 MiB");
        check(outcome(decoder, "{\"n\":" + "1".repeat(1_000_000) + "}"), "! exceeds the maximum");
    }

    @Test
    void takesAThousandColumnsAndNoMore() {
        IntFunction<String> columns = count ->
                IntStream.range(0, count).mapToObj(i -> "c" + i + ": long").collect(Collectors.joining(", "));

        assertThat(Arrivals.row(decode(decoder(columns.apply(1000)), "{\"c999\": 5}"))
                        .value(999))
                .isEqualTo(5L);
        assertThatThrownBy(() -> decoder(columns.apply(1001))).hasMessageContaining("from 1 to 1000");
    }

    @Test
    void aStringThatHoldsNoObjectIsKeptWhereItHasAColumn() {
        MessageDecoder decoder = decoder("log: string, ms: {type: long, from: log.t.ms}");
        check(outcome(decoder, "{\"log\": \"starting\"}"), "starting, null");
        check(
                outcome(decoder, "{\"log\": \"{\\\"t\\\": \\\"{\\\\\\\"ms\\\\\\\": 7}\\\"}\"}"),
                "{\"t\": \"{\\\"ms\\\": 7}\"}, 7");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        00000000f37b226964223a357d | 5
        0000000000226122           | 2253090
        35                         | 5
        """)
    void readsJsonBehindTheIdOfItsSchema(String key, long id) {
        byte[] value = HexFormat.of()
                .parseHex("00000001ff" + HexFormat.of().formatHex("{\"n\": 1}".getBytes(StandardCharsets.UTF_8)));
        Arrival arrival = decoder("id: {type: long, from: $key}, n: long")
                .decode(value, "p-0", 7, "id", Delivery.ofFile(HexFormat.of().parseHex(key)));
        assertThat(Arrivals.row(arrival).toString()).startsWith("(" + id + ", 1)");
    }
}
