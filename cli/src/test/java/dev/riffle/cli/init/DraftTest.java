package dev.riffle.cli.init;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.jobs.source.file.FileInput;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class DraftTest {
    @TempDir
    Path directory;

    private Definition definition;

    /** Also checks that a run would accept the definition and the file. */
    private Draft draft(Path file) {
        Draft draft = Draft.of(FirstRecords.ofFile(file, null), "my table", null);
        definition = DefinitionReader.parse(draft.text(), directory, List.of());
        assertThat(FileInput.survey(definition, List.of(file), List.of(), notice -> {})
                        .records())
                .isPositive();
        return draft;
    }

    private Draft draft(String text) throws IOException {
        return draft(Files.writeString(directory.resolve("data"), text));
    }

    private List<String> names(List<Integer> columns) {
        return columns.stream().map(definition.shape().schema()::name).toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x | 1~-2 | x: long |
            x | 1~2.5 | x: double |
            x | 1.0~2.0 | x: double |
            x | 00501~10001 | x: string |
            zip | 10001~94103 | zip: string |
            x | 9223372036854775808~1 | x: string |
            order_id | 1e5~12 | order_id: string |
            x | yes~No | x: boolean |
            x | 1,5~1.234,25 | decimal_mark: "," |
            x | 1,234.5~2 | decimal_mark: "." |
            x | 1,234~2 | x: string | source.decimal_mark
            x | 1.234~2 | x: string | source.decimal_mark
            x | 1~n/a~NULL | null_values: ["NULL", n/a] |
            x | 1~2~lots | x: string | also 'lots'
            x | $5~$1,200.50 | x: string | has a unit
            x | 2024-01-31~2024/2/1 | x: date |
            x | 2024-01-31T10:00:00+01:00~2024-02-01 10:00 | x: timestamp |
            x | 03/04/2024~13/04/2024 | {type: date, format: d/M/yyyy} |
            x | 03/04/2024 1:05 PM~04/13/2024 11:00:01 AM | format: "M/d/yyyy h:mm[:ss] a" |
            x | 03/04/2024~05/06/2024 | x: string | format: d/M/yyyy or M/d/yyyy
            x | 3/14/24~5/16/99 | x: string | century
            x | May 3, 2024~May 4, 2024 | format: "MMM d, yyyy" |
            x | 0000-00-00 00:00:00~2024-02-01 10:00:00 | x: timestamp |
            x | 0000-00-00~0000-00-00 | x: date |
            x | 13/Jul/2024:11:00:00 +0200~01/Aug/2024:00:00:07 +0000 | format: "d/MMM/yyyy:HH:mm:ss Z" |
            msec | 1720861200.648~1720861237.640 | format: epoch_seconds |
            x | 0.01~0.5~3.000, 0.020 | x: string | TRY_CAST(SPLIT_PART(x, ',', 1) AS DOUBLE)
            createdAt | 1700000000000~1700000000001 | format: epoch_millis |
            date | 20240131~20240201 | format: yyyyMMdd |
            x | 1700000000~1700000001 | x: long |
            date | 45352~45619 | date | a spreadsheet's number
            Größe (m²) | 1~2 | grosse_m2: {type: long, from: "Größe (m²)"} |
            select | 1~2 | select_: {type: long, from: select} |
            2024 | 1~2 | column_2024: |
            a: ${HOME} #'\\ | 1~2 | a_home: |
            Other! | 1~2 | other_2: |
            """)
    void readsAColumnOrSaysWhatIsOpen(String heading, String values, String expected, String warning)
            throws IOException {
        Draft draft = draft("other;" + heading + "\na;" + values.replace("~", "\nb;"));

        assertThat(draft.text()).contains(expected);
        if (warning == null) {
            assertThat(draft.warnings()).isEmpty();
        } else {
            assertThat(draft.warnings()).singleElement().asString().contains(warning);
        }
    }

    @Test
    void givesEachColumnItsPart() throws IOException {
        Draft draft = draft(IntStream.range(0, 300)
                .mapToObj(row -> String.join(
                        ",",
                        "" + row,
                        "" + row * 7 % 40,
                        "2024-01-" + (10 + row % 20),
                        "c" + row % 9,
                        "note " + row,
                        "" + (2020 + row % 3),
                        row * 37 % 100 + ".50",
                        row == 7 ? "lots" : "" + row % 6))
                .collect(Collectors.joining(
                        "\n", "Sales report,,,,,,,\n\nrow,CustomerID,sold,city,note,year,Unit Price,units\n", "\n")));
        Shape shape = definition.shape();

        assertThat(shape.name()).isEqualTo("my_table");
        assertThat(names(shape.measures())).containsExactly("unit_price", "units");
        assertThat(shape.schema().type(6)).hasToString("decimal(18,2)");
        assertThat(names(shape.index().stream().map(index -> index.column()).toList()))
                .containsExactly("sold", "unit_price", "units");
        assertThat(names(shape.smallGroups())).containsExactly("city", "CustomerID", "year");
        assertThat(names(shape.strata())).containsExactly("city");
        assertThat(draft.warnings()).singleElement().asString().contains("1 of the first 300", "record 8", "'lots'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,b | shuffled,rising | b
            a,b | shuffled,jittered | b
            a,b | rising,rising | a
            a,b | shuffled,shuffled | a
            a,eventTime | shuffled,shuffled | eventTime
            a,created_at | rising,rising | created_at
            signed_up_at,b | shuffled,rising | b
            cancelled_at,b | sparse,shuffled | b
            expires_at,b | rising,shuffled | b
            dateOfBirth,b | rising,shuffled | b
            birthday,n | lifelong,number |
            geburtstag,n | lifelong,number |
            m,n | number,number |
            """)
    void proposesTheTimeOfTheEventAsRecent(String header, String kinds, String expected) throws IOException {
        Draft draft = draft(IntStream.range(0, 200)
                .mapToObj(row -> Stream.of(kinds.split(","))
                        .map(kind -> value(kind, row))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n", header + "\n", "\n")));

        assertThat(names(Stream.ofNullable(definition.shape().recent()).toList()))
                .isEqualTo(Stream.ofNullable(expected).toList());
        assertThat(draft.text().contains("# the event's time")).isEqualTo(expected != null);
    }

    private static String value(String kind, int row) {
        LocalDateTime start = LocalDateTime.of(2024, 1, 1, 0, 0, 1);
        return switch (kind) {
            case "rising" -> start.plusMinutes(row).toString();
            case "jittered" -> start.plusMinutes(row - 3 * (row % 4)).toString();
            case "shuffled" -> start.plusHours(row * 37 % 67).toString();
            case "sparse" -> row % 4 == 0 ? start.plusMinutes(row).toString() : "";
            case "lifelong" -> start.toLocalDate().minusYears(row * 37 % 67).toString();
            default -> "" + row % 7;
        };
    }

    @Test
    void suggestsSketchesInCommentsThatWorkOnceTurnedOn() throws IOException {
        Draft draft = draft(IntStream.range(0, 300)
                .mapToObj(row -> String.join(
                        ",", value("rising", row), "r" + row, "u" + row % 70, "c" + row % 4, row * 37 % 101 + ".5"))
                .collect(Collectors.joining("\n", "ts,request_id,user_id,city,latency\n", "\n")));
        assertThat(definition.shape().percentiles()).isEmpty();
        assertThat(definition.shape().distinct()).isEmpty();

        Shape shape = DefinitionReader.parse(
                        draft.text().replaceAll("(?m)^# (percentiles|distinct):", "$1:"), directory, List.of())
                .shape();
        assertThat(names(shape.percentiles())).containsExactly("latency");
        assertThat(names(shape.distinct())).containsExactly("user_id");
    }

    @Test
    void flattensJsonAndLeavesOutArrays() throws IOException {
        Draft draft = draft("""
                {"user": null, "n": "12", "tags": []}
                {"broken
                {"user": {"name": "a", "age": 3}, "n": 5, "tags": ["x"], "late": true}
                """);

        assertThat(draft.text())
                .contains("n: long", "user_age: {type: long, from: user.age}", "late: boolean")
                .doesNotContain("tags:");
        assertThat(draft.warnings()).hasSize(2).anyMatch(warning -> warning.endsWith("single values: tags."));
    }

    @Test
    void knowsChangeEventsWithAndWithoutTheirSchema() throws IOException {
        String event = """
                {"op": "c", "before": null, "after": {"n": 1, "id": 1, "price": "BNI=", "sold_on": 19723, "paid_at": 1700000000000000}}""";
        String schema = """
                {"fields": [{"field": "after", "fields": [{"field": "sold_on", "name": "io.debezium.time.Date"},\
                {"field": "price", "name": "org.apache.kafka.connect.data.Decimal", "parameters": {"scale": "3"}}]}]}""";

        assertThat(draft("{\"schema\":" + schema + ",\"payload\":" + event + "}")
                        .text())
                .contains("format: debezium-json", "key: [id]", "price: decimal(18,3)", "sold_on: date");
        assertThat(draft(event).text())
                .contains("price: string", "base64", "sold_on: date", "format: epoch_micros", "The key is a guess");
    }

    @Test
    void takesTheTypesOfAnAvroFile() throws IOException {
        Schema schema = new Schema.Parser().parse("""
                {"type": "record", "name": "R", "fields": [{"name": "x", "type": ["null", "double"]},
                  {"name": "t", "type": {"type": "long", "logicalType": "timestamp-millis"}}]}""");
        Path file = directory.resolve("a.avro");
        try (DataFileWriter<Object> writer = new DataFileWriter<>(new GenericDatumWriter<>(schema))) {
            writer.create(schema, file.toFile())
                    .append(new GenericRecordBuilder(schema)
                            .set("x", null)
                            .set("t", 5L)
                            .build());
        }

        assertThat(draft(file).text()).contains("format: avro", "x: double", "t: timestamp");
    }

    @Test
    void saysWhichCodePageItAssumes() throws IOException {
        Draft draft = draft(
                Files.writeString(directory.resolve("a.csv"), "city,n\nZürich,1", Charset.forName("windows-1252")));

        assertThat(definition.source().notation().encoding()).isEqualTo("windows-1252");
        assertThat(draft.warnings()).singleElement().asString().contains("--encoding");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,1~b,2 | needs a header
            a,b | no records
            [1, 2] | no columns
            a,b~x,1~Total,1 | looks like the total
            """)
    void refusesWhatItCannotLearnFrom(String text, String message) {
        assertThatThrownBy(() -> draft(text.replace('~', '\n')))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void keepsPasswordsOutOfTheText() {
        List<String> warnings = new ArrayList<>();

        assertThat(Secrets.property("sasl.jaas.config", "s3cret", warnings)).isEqualTo("\"${KAFKA_SASL_JAAS_CONFIG}\"");
        assertThat(Secrets.property("security.protocol", "SSL", warnings)).isEqualTo("SSL");
        assertThat(Secrets.url("https://me:s3cret@host/a", warnings)).isEqualTo("\"https://${REGISTRY_LOGIN}@host/a\"");
        assertThat(warnings).hasSize(2);
    }

    @Test
    void goesOnIntoJsonThatAStringHolds() throws IOException {
        String lines = "{\"log\": \"{\\\"route\\\": \\\"/\\\", \\\"ms\\\": 10}\\n\"}\n".repeat(3);
        assertThat(draft(lines).text()).contains("{type: long, from: log.ms}");
        assertThat(definition.shape().schema().names()).containsExactly("log_route", "log_ms");

        assertThat(draft(lines + "{\"log\": \"stopping\"}").warnings()).isEmpty();
        assertThat(definition.shape().schema().names()).containsExactly("log_route", "log_ms", "log");
    }
}
