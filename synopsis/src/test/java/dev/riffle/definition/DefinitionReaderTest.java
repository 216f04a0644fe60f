package dev.riffle.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DefinitionReaderTest {
    private static final String BASE = """
            name: flights
            columns:
              departed: timestamp
              origin: string
              delay: long
            """;
    private static final String SECRET = "s3cr*t: #1";

    private static Definition parse(String yaml, String... overrides) {
        return DefinitionReader.parse(
                yaml,
                "f.yaml, ",
                Path.of("/data"),
                List.of(overrides),
                Map.of("SECRET", SECRET),
                Dimension.Reader.NONE);
    }

    @Test
    void needsOnlyNameAndColumns() {
        Definition definition = parse(BASE);

        assertThat(definition.shape().schema().names()).containsExactly("departed", "origin", "delay");
        assertThat(definition.shape().budget()).isEqualTo(Shape.DEFAULT_BUDGET);
        assertThat(definition.shape().allocation()).isEqualTo(Allocation.HYBRID);
        assertThat(definition.publishEvery()).hasSeconds(10);
        assertThat(definition.store())
                .isEqualTo("jdbc:sqlite:" + Path.of(".riffle/store.db").toAbsolutePath());
        assertThatThrownBy(() -> definition.source().requireKafka()).hasMessageContaining("--input");
    }

    @Test
    void readsEveryKey() {
        Definition definition = parse(BASE + """
                  fare: {type: decimal(9,2), from: price.total}
                  booked: {type: date, format: dd/MM/yyyy}
                  late: {type: boolean, as: delay > 15}
                source:
                  format: csv
                  timezone: Europe/Berlin
                  delimiter: tab
                  decimal_mark: ","
                  encoding: cp1252
                  null_values: [NULL, n/a]
                  kafka:
                    bootstrap: [a:1, b:2]
                    topic: flights
                    properties: {ssl.truststore.location: trust.jks}
                store: jdbc:sqlite:db/store.db?busy_timeout=5
                measures: [Delay, fare]
                index: [departed, {column: fare, splits: [1, 10.5]}]
                small_groups: origin
                strata: [origin, late]
                allocation: flat
                budget: 30_000
                seed: -7
                publish_every: 500ms
                key: [departed, origin]
                distinct: [origin]
                workload: [SELECT AVG(delay) FROM flights WHERE fare > 20]
                """);

        Shape shape = definition.shape();
        assertThat(shape)
                .isEqualTo(new Shape(
                        "flights",
                        shape.schema(),
                        Map.of(5, "delay > 15"),
                        List.of(2, 3),
                        List.of(
                                new IndexColumn(0, List.of()),
                                new IndexColumn(3, List.of(new BigDecimal("1.00"), new BigDecimal("10.50")))),
                        List.of(1),
                        List.of(1, 5),
                        Allocation.FLAT,
                        30_000,
                        -7,
                        List.of(0, 1),
                        List.of(1),
                        List.of("SELECT AVG(delay) FROM flights WHERE fare > 20"),
                        null,
                        null,
                        List.of(),
                        null,
                        Map.of()));
        assertThat(shape.schema().type(3)).isEqualTo(Type.decimal(9, 2));
        assertThat(definition.source())
                .isEqualTo(new Source(
                        Source.Format.CSV,
                        new Source.Kafka(
                                "a:1,b:2",
                                Source.Topics.named("flights"),
                                Map.of("ssl.truststore.location", "/data/trust.jks"),
                                Source.OnLostOffsets.STOP,
                                null),
                        ZoneId.of("Europe/Berlin"),
                        new Source.Notation("windows-1252", '\t', ',', List.of("NULL", "n/a")),
                        Source.Schemas.NONE,
                        null,
                        Source.Changes.DEFAULT,
                        null,
                        List.of(
                                new Source.Field(0, "departed", null),
                                new Source.Field(1, "origin", null),
                                new Source.Field(2, "delay", null),
                                new Source.Field(3, "price.total", null),
                                new Source.Field(4, "booked", new TimeFormat.Patterned("dd/MM/yyyy"))),
                        List.of()));
        assertThat(definition.store()).isEqualTo("jdbc:sqlite:/data/db/store.db?busy_timeout=5");
        assertThat(definition.publishEvery()).hasMillis(500);
    }

    @Test
    void overridesReplaceAddAndRemove() {
        Definition definition = parse(
                BASE + "budget: 500\nstrata: [origin]\nstore: ${UNSET}\n",
                "budget=900",
                "strata=",
                "measures=[delay]",
                "columns.delay.from=ArrDelay",
                "store=jdbc:sqlite:x.db",
                "source.kafka.bootstrap=h:1",
                "source.kafka.topic=t",
                "source.kafka.properties.sasl.jaas.config={a=b");

        assertThat(definition.shape().budget()).isEqualTo(900);
        assertThat(definition.shape().strata()).isEmpty();
        assertThat(definition.shape().measures()).containsExactly(2);
        assertThat(definition.source().fields().get(2).from()).isEqualTo("ArrDelay");
        assertThat(definition.store())
                .isEqualTo("jdbc:sqlite:" + Path.of("x.db").toAbsolutePath());
        assertThat(definition.source().requireKafka().properties()).isEqualTo(Map.of("sasl.jaas.config", "{a=b"));
        assertThatThrownBy(() -> parse(BASE, "budgte=1"))
                .hasMessage("--set budgte: unknown key 'budgte'. Did you mean 'budget'?");
        assertThatThrownBy(() -> parse(BASE, "budget")).hasMessageContaining("KEY=VALUE");
    }

    @Test
    void variablesAreReadAndNeverShown() {
        Definition definition = parse(BASE + """
                store: jdbc:postgresql://db/a?password=${SECRET}
                seed: ${UNSET:-4}
                source:
                  kafka:
                    bootstrap: h:1
                    topic: t
                    properties:
                      password: ${SECRET}
                      literal: $${SECRET}
                """);

        assertThat(definition.store()).endsWith(SECRET);
        assertThat(definition.shape().seed()).isEqualTo(4);
        assertThat(definition.source().requireKafka().properties())
                .isEqualTo(Map.of("password", SECRET, "literal", "${SECRET}"));
        assertThat(definition.toString()).doesNotContain("s3cr");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "budget: ${SECRET}",
                "strata: ${SECRET}",
                "store: postgresql://u:s3cr@h",
                "store: *s3cr",
                "store: \"s3cr",
                "store: a: s3cr",
                "source: {kafka: {bootstrap: 'u:s3cr@h:1', topic: t}}",
                "source: {kafka: {bootstrap: 'h:1', topic: t, properties: password=s3cr}}"
            })
    void errorsShowNoPassword(String line) {
        assertThatThrownBy(() -> parse(BASE + line + "\n"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageNotContaining("s3cr")
                .hasNoCause();
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of("mesures: [delay]", "unknown key 'mesures'. Did you mean 'measures'?"),
                Arguments.of("strata: [orign]", "unknown column 'orign' in strata. Did you mean 'origin'?"),
                Arguments.of("strata: [zzz]", "Expected one of: departed, origin, delay."),
                Arguments.of("strata: [origin, ORIGIN]", "listed twice"),
                Arguments.of("measures: [origin]", "the measure 'origin' is a string"),
                Arguments.of("name: again", "'name' is given twice"),
                Arguments.of("  DELAY: long", "given twice"),
                Arguments.of("  x: strng", "Did you mean 'string'?"),
                Arguments.of("  x: decimal(39,2)", "p from 1 to 38"),
                Arguments.of("  x: decimal(2,3)", "p from 1 to 38"),
                Arguments.of("  x: {from: y}", "needs the key 'type'"),
                Arguments.of("  x: {type: long, as: dealy + 1}", "dealy"),
                Arguments.of("  x: {type: long, as: x + 1}", "must come before it"),
                Arguments.of("  x: {type: long, as: delay, from: y}", "takes no 'from'"),
                Arguments.of("  x: {type: long, as: COALESCE(delay, 0)}", "needs quotes"),
                Arguments.of("  x: {type: long, format: epoch_millis}", "only for a date or a timestamp"),
                Arguments.of("  x: {type: date, format: yyyy-mm-dd}", "MM is the month"),
                Arguments.of("  x: {type: timestamp, format: 'yyyy-MM-dd hh:mm'}", "AM or PM"),
                Arguments.of("workload: [SELECT COUNT(*) FROM flights WHERE nothing = 1]", "nothing"),
                Arguments.of("budget: 99", "from 100 to 100000000, but is '99'"),
                Arguments.of("budget: 1e6", "whole number"),
                Arguments.of("index: [" + "delay, ".repeat(13) + "delay]", "at most 13"),
                Arguments.of("strata: [" + "delay, ".repeat(8) + "delay]", "at most 8"),
                Arguments.of("index: [{column: delay, splits: [5, 5]}]", "rising"),
                Arguments.of("index: [{column: delay, splits: [1.5]}]", "type, long"),
                Arguments.of("allocation: hybird", "Did you mean 'hybrid'?"),
                Arguments.of("publish_every: 10", "such as 500ms"),
                Arguments.of("seed: ${UNSET}", "UNSET is not set"),
                Arguments.of("partition: {column: departed}", "partition needs the key 'by'"),
                Arguments.of("partition: {column: origin, by: day}", "must be a date or a timestamp"),
                Arguments.of("partition: {column: departed, by: week}", "unknown period 'week'"),
                Arguments.of("partition: {column: departed, by: day, retain: 3m}", "such as 48h, 90d or 12mo"),
                Arguments.of("lookups: [{name: a, file: a.csv}]", "needs the key 'match'"),
                Arguments.of("source: {format: avro, schema_file: none.avsc}", "the path of an Avro schema"),
                Arguments.of("source: {format: debezium-json}", "debezium-json needs 'key'"),
                Arguments.of("source: {timezone: Europe/Berln}", "Europe/Berlin"),
                Arguments.of("source: {kafka: {bootstrap: localhost, topic: t}}", "HOST:PORT"),
                Arguments.of("source: &a {kafka: *a}", "nested"),
                Arguments.of("\tbudget: 100", "not valid YAML"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void namesTheLineOfEachFault(String line, String message) {
        assertThatThrownBy(() -> parse(BASE + line + "\n"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("f.yaml, line 6: ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsFilesWithAByteOrderMark(String encoding, @TempDir Path directory) throws IOException {
        Path file = Files.write(
                directory.resolve("f.yaml"),
                ("\uFEFF" + BASE.replace("\n", "\r\n") + "store: jdbc:sqlite:s.db").getBytes(encoding));

        Definition definition = DefinitionReader.read(file, List.of(), Dimension.Reader.NONE);

        assertThat(definition.shape()).isEqualTo(parse(BASE).shape());
        assertThat(definition.store()).isEqualTo("jdbc:sqlite:" + directory.resolve("s.db"));
    }
}
