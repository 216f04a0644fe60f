package dev.riffle.jobs.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Source;
import dev.riffle.jobs.decode.value.RecordLimits;
import dev.riffle.row.Row;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class SeveralRowsTest {
    private static final String PLAIN = "s: string, n: long";
    private static final String ITEMS = "s: string, n: {type: long, from: items.n}";

    private static MessageDecoder decoder(String columns, String... overrides) {
        return MessageDecoder.create(
                DefinitionReader.parse("name: t\ncolumns: {" + columns + "}", Path.of(""), List.of(overrides)));
    }

    /** A ~ stands for a line end, and ' for a quote. */
    private static Arrival decode(MessageDecoder decoder, String message) {
        return decoder.decode(
                message.replace('~', '\n').replace('\'', '"').getBytes(StandardCharsets.UTF_8), "p-0", 7, "id");
    }

    /** The rows, and a ! for each that is rejected. */
    private static String outcome(Arrival arrival) {
        return arrival.rows().stream()
                        .map(row -> row.toString().replaceAll(" u=.*", ""))
                        .collect(Collectors.joining())
                + "!"
                        .repeat(arrival.rejected().stream()
                                .mapToInt(Arrival.Rejected::rows)
                                .sum());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [{'s':'a','n':1}, {'n':2}] | (a, 1)(null, 2)
            ~[~  {~    'n': 1~  },~  {'s': '],{\\''}~]~ | (null, 1)(],{", null)
            [] | ``
            [{'n':1},{'n':'x'},7,null,[{'n':9}],{'n':oops},{'n':2}] | (null, 1)(null, 2)!!!!!
            [{'n':1},{'n':2} | !
            [{'n':1}] x | !
            {'n':1}~{'n':2}~ | (null, 1)(null, 2)
            {'n':1}~~null~{'n':~{'n':2} | (null, 1)(null, 2)!!
            {'n':~{'n':2} | (null, 2)!
            [INFO] started~{'n':2} | (null, 2)!
            {'n':'x','inner':~{'n':2}~} | !
            {'n':1,'inner':[~{'n':2} | !
            {'n':1}{'n':2} | !
            """)
    void eachRecordOfAMessageStandsAlone(String message, String expected) {
        assertThat(outcome(decode(decoder(PLAIN), message))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a,1~b,2~ | (a, 1)(b, 2)
            a,1~b~c,x~d,4 | (a, 1)(d, 4)!!
            5' disk,1~b,2 | (5" disk, 1)(b, 2)
            'a''~,9~',1~b,2 | (a"~,9~, 1)(b, 2)
            a,1~'b,2~c,3 | (a, 1)!
            """)
    void soDoesEachLineOfCsv(String message, String expected) {
        assertThat(outcome(decode(decoder(PLAIN, "source.format=csv"), message)).replace('\n', '~'))
                .isEqualTo(expected);
    }

    @Test
    void onlyTheBadRecordGoesToTheDeadLetters() {
        Arrival.Rejected rejected =
                Arrivals.only(decode(decoder(PLAIN), "[{'n':1}, {'n':'x'}]").rejected());
        assertThat(StandardCharsets.UTF_8.decode(rejected.bytes()).toString()).isEqualTo("{\"n\":\"x\"}");
        assertThat(rejected.rejection().position()).isEqualTo(7);
        assertThat(rejected.rejection().reason()).startsWith("record 2 of the message: column n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'s':'a','items':[{'n':1},{'n':2}]} | (a, 1)(a, 2)
            {'ITEMS':[{'N':1},{},null],'s':'a'} | (a, 1)(a, null)(a, null)
            {'Items':[{'n':9}],'items':[{'n':1}],'ITEMS':[{'n':8}]} | (null, 1)
            {'s':'a','items':[]} | ``
            {'s':'a','items':null} | ``
            {'s':'a'} | ``
            {'s':'a','items':{'n':1}} | (a, 1)
            {'s':'a','items':'[{\\'n\\':1},{\\'n\\':2}]'} | (a, 1)(a, 2)
            {'items':[{'n':'x'},5,[1],{'n':1,'n':2,'m':{'n':[3]}},{'n':4}],'s':'a'} | (a, 4)!!!!
            {'s':{},'items':[{'n':1},{'n':2}]} | !
            {'items':[{'n':1}],'items':[{'n':2}]} | !
            [{'s':'a','items':[{'n':1},{'n':2}]},{'s':'b','items':[{'n':3}]}] | (a, 1)(a, 2)(b, 3)
            """)
    void eachElementIsARow(String message, String expected) {
        assertThat(outcome(decode(decoder(ITEMS, "source.unnest=items"), message)))
                .isEqualTo(expected);
    }

    @Test
    void elementsMayBeSingleValuesDeepInAString() {
        MessageDecoder decoder =
                decoder("s: string, n: {type: long, from: log.ns}, m: {type: long, as: n * 2}", "source.unnest=log.ns");
        assertThat(outcome(decode(decoder, "{'s':'a','log':'{\\'ns\\':[1,2]}'}")))
                .isEqualTo("(a, 1, 2)(a, 2, 4)");
    }

    @Test
    void anAvroArrayIsUnnestedAndAnAvroStringOpened() {
        Schema schema = AvroSamples.schema(
                "{'name':'log','type':'string'},{'name':'items','type':{'type':'array','items':"
                        + "{'type':'record','name':'I','fields':[{'name':'n','type':{'type':'bytes','logicalType':'decimal','precision':5,'scale':2}}]}}}");
        Schema item = schema.getField("items").schema().getElementType();
        byte[] record = AvroSamples.bytes(AvroSamples.record(
                schema,
                "{\"s\":\"a\"}",
                List.of(
                        AvroSamples.record(item, ByteBuffer.wrap(new byte[] {125})),
                        AvroSamples.record(item, ByteBuffer.wrap(new byte[] {-1})))));
        Function<String, String> read = yaml -> outcome(MessageDecoder.avro(
                        DefinitionReader.parse(yaml, Path.of(""), List.of()), Source.Schemas.ofAvro(schema.toString()))
                .decode(record, "p-0", 7, "id"));

        assertThat(
                        read.apply(
                                "{name: t, source: {unnest: items}, columns: {s: {type: string, from: log.s}, n: {type: 'decimal(5,2)', from: items.n}}}"))
                .isEqualTo("(a, 1.25)(a, -0.01)");
        assertThat(read.apply("{name: t, columns: {s: {type: string, from: log.s}}}"))
                .isEqualTo("(a)");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPathGoesIntoAnAvroMap(boolean upserts) {
        Schema schema = AvroSamples.schema(
                "{'name':'counts','type':{'type':'map','values':['null','long']}},{'name':'s','type':'string'}");
        byte[] record = AvroSamples.bytes(AvroSamples.record(schema, Map.of("us", 1L, "eu", 2L, "nz", 3L), "a"));
        Definition definition = DefinitionReader.parse(
                "{name: t, key: s, source: {upserts: " + upserts
                        + "}, columns: {s: string, n: {type: long, from: counts.eu}}}",
                Path.of(""),
                List.of());
        assertThat(MessageDecoder.avro(definition, Source.Schemas.ofAvro(schema.toString()))
                        .decode(record, "p-0", 7, "id")
                        .newRows())
                .singleElement()
                .asString()
                .startsWith("(a, 2)");
    }

    /** Rows with one draw would be sampled together, and intervals would be too narrow. */
    @ParameterizedTest
    @ValueSource(strings = {"seed=1", "key=s"})
    void everyRowHasAnEvenDrawOfItsOwnThatAReplayRepeats(String setting) {
        String message = IntStream.range(0, 50)
                .mapToObj(order -> "{'s':'" + order + "','items':[" + "{'n':1},".repeat(39) + "{'n':1}]}")
                .collect(Collectors.joining("~"));
        List<Row> rows =
                decode(decoder(ITEMS, "source.unnest=items", setting), message).rows();

        assertThat(rows.stream().map(Row::drawBits).distinct()).hasSize(2000);
        assertThat(rows.stream().filter(row -> row.draw() < 0.25).count()).isBetween(440L, 560L);
        assertThat(decode(decoder(ITEMS, "source.unnest=items", setting), message)
                        .rows())
                .isEqualTo(rows);
    }

    @Test
    void aMessageOverALimitIsRejectedWholeAndTheNextIsRead() throws IOException {
        MessageDecoder decoder = decoder(ITEMS, "source.unnest=items");
        String most = "{'items':[" + "{},".repeat(RecordLimits.MAX_ROWS - 1) + "{}]}";
        assertThat(decode(decoder, most).rows()).hasSize(RecordLimits.MAX_ROWS);
        ByteArrayOutputStream bomb = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bomb)) {
            out.write(new byte[20 << 20]);
        }
        Map<String, Arrival> byReason = Map.of(
                "100,000 rows", decode(decoder, most.replace("[", "[{},")),
                "of 100,000 rows", decode(decoder, most + "~{'items':[{}]}"),
                "limit of 100,000", decode(decoder(PLAIN), "[" + "{},".repeat(RecordLimits.MAX_ROWS) + "{}]"),
                "64 MiB", decode(decoder, "{'s':'" + "x".repeat(1 << 20) + "','items':[" + "{},".repeat(64) + "{}]}"),
                "inflates past", decoder.decode(bomb.toByteArray(), "p-0", 7, "id"));
        byReason.forEach((reason, arrival) -> {
            assertThat(outcome(arrival)).isEqualTo("!");
            assertThat(arrival.rejection().reason()).contains(reason);
            assertThat(arrival.rejection().position()).isEqualTo(7);
        });
        assertThat(outcome(decode(decoder, "{'items':[{'n':1}]}"))).isEqualTo("(null, 1)");
    }

    @Test
    void aDamagedMessageOfSeveralRecordsNeverFailsTheDecoder() {
        MessageDecoder decoder = decoder(ITEMS, "source.unnest=items");
        byte[] message = "[{'s':'a','items':[{'n':1},{'n':2,'m':[{}]}]},\n{'items':'[{}]'}]"
                .replace('\'', '"')
                .getBytes(StandardCharsets.UTF_8);
        Random random = new Random(1);
        long spoiled = IntStream.range(0, 5000)
                .filter(trial -> decoder.decode(Damage.of(message, random), "p-0", 7, "id")
                                .rejection()
                        != null)
                .count();
        assertThat(spoiled).isBetween(2500L, 4999L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            source.format=csv | key=s | CSV has none
            source.upserts=true | key=[s, n] | name the record alone
            source={format: maxwell, ledger: false, unnest: items} | key=s | only the ledger knows
            """)
    void whatCannotWorkIsRefused(String one, String other, String reason) {
        assertThatThrownBy(() -> decoder(ITEMS, "source.unnest=items", one, other))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(reason);
    }
}
