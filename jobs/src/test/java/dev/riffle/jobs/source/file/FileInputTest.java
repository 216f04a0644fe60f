package dev.riffle.jobs.source.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.jobs.decode.Arrival;
import dev.riffle.jobs.decode.Arrivals;
import dev.riffle.jobs.decode.AvroSamples;
import dev.riffle.jobs.decode.Damage;
import dev.riffle.store.Position;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Surveys and reads files as the job does, without a cluster. */
@Tag("slow")
class FileInputTest {
    private static final String CSV = "n,s\n1,Zürich\n2,\"a,\nb\"\n3,\n";
    private static final List<String> ROWS = List.of("1 Zürich", "2 a,\nb", "3 null");

    @TempDir
    Path directory;

    private final Map<String, Position> positions = new HashMap<>();
    private final List<String> notices = new ArrayList<>();

    private Path write(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }

    private List<Arrival> arrivals(Path input, String... overrides) throws IOException {
        Definition definition =
                DefinitionReader.parse("{name: t, columns: {n: long, s: string}}", directory, List.of(overrides));
        FileInput pending = FileInput.survey(definition, List.of(input), positions.values(), notices::add);
        BatchDecoder decoder = new BatchDecoder(definition, pending.files());
        List<Arrival> arrivals = new ArrayList<>();
        for (int file = 0; file < pending.files().size(); file++) {
            try (Batches batches = new Batches(
                    pending.files().get(file), file, pending.files().get(file).first())) {
                while (!batches.isFinished()) {
                    decoder.flatMap(batches.read(), new ListCollector<>(arrivals));
                }
            }
        }
        assertThat(arrivals).hasSize((int) pending.records());
        arrivals.forEach(arrival -> positions.put(arrival.source(), arrival.position()));
        return arrivals;
    }

    /** Each row's values, or the position of its rejection. */
    private List<String> read(Path input, String... overrides) throws IOException {
        return arrivals(input, overrides).stream()
                .map(arrival -> Arrivals.row(arrival) == null
                        ? "!" + arrival.rejection().position()
                        : Arrivals.row(arrival).value(0) + " "
                                + Arrivals.row(arrival).value(1))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                CSV,
                "\uFEFFN , S\r\n1, Zürich\r\n\r\n  \r\n2, \"a,\nb\"\r\n,\r\n3,",
                "n,s\r1,Zürich\r2,\"a,\nb\"\r3,\r",
                "Report for n\n\ns;extra;n\nZürich;x;1\n\"a,\nb\";x;2\n;x;3\n",
                "n\ts\t\n1\tZürich\t\n2\t\"a,\nb\"\n3\t\t\n",
                "{\"n\":1,\"s\":\"Zürich\"}\r\n\n{\"n\":2,\"s\":\"a,\\nb\"}\n{\"n\":3}",
                " [{\"n\":1,\"s\":\"Zürich\",\"x\":[\"\\\\\",\"\\\"}]\"]},\n{\"n\":2,\"s\":\"a,\\nb\"} , {\"n\":3}]\n",
                "{\n \"n\":1,\"s\":\"Zürich\"\n}\n{\n\"n\":2,\"s\":\"a,\\nb\"\n}{\"n\":3}"
            })
    void readsEachWayOfSavingTheSameRows(String text) throws IOException {
        assertThat(read(write("plain", text))).isEqualTo(ROWS);
        assertThat(read(Files.write(directory.resolve("packed.gz"), gzip(text))))
                .isEqualTo(ROWS);
        assertThat(read(Files.writeString(
                        directory.resolve("wide"), text.replace("\uFEFF", ""), StandardCharsets.UTF_16)))
                .isEqualTo(ROWS);
    }

    @Test
    void readsACodePageOnlyWhenItIsNamed() throws IOException {
        Charset windows = Charset.forName("windows-1252");

        assertThat(read(Files.writeString(directory.resolve("a.csv"), CSV, windows)))
                .containsExactly("!2", "2 a,\nb", "3 null");
        assertThat(read(Files.writeString(directory.resolve("b.csv"), CSV, windows), "source.encoding=windows-1252"))
                .isEqualTo(ROWS);
        assertThat(read(write("c.csv", CSV), "source.encoding=US-ASCII")).containsExactly("!2", "2 a,\nb", "3 null");
    }

    @Test
    void aBadRecordCostsOnlyItself() throws IOException {
        String huge = "x".repeat(3 * Records.MAX_BYTES);

        assertThat(read(write("a.csv", "n,s\n1,\"open\n2,b\n3,\"c\nd\"\n4," + huge + "\r\n5,e\n6,\"open\n7,f")))
                .containsExactly("!2", "2 b", "3 c\nd", "!6", "5 e", "!8", "7 f");
        assertThat(read(write("a.jsonl", "[1]\n{\"n\":\n{\"n\":3}\n"))).containsExactly("!1", "!2", "3 null");
        assertThat(read(write("a.json", "[7,{\"n\":2,\"s\":\"" + huge + "\"},{\"n\":3},\"x\"]")))
                .containsExactly("!1", "!2", "3 null", "!4");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a.csv | n,ss~1,a | line 1: the header has no column 's'. It has: n, ss. Did you mean 'ss'?
            a.csv | 1,a~2,b | the header has no column 'n', 's'
            a.csv | n,s,s~1,a,b | the column 's' 2 times
            a.json | [{"n":1},~{"n":2] | line 2: not valid JSON
            a.json | [{"n":1}] [{"n":2}] | more follows the array
            a.csv | s,n~a,1~b,2~Total,3~,~ | line 4: the last row looks like the total
            a.json | // made today~[~{"n":1},~{"n":2}~] | line 1: not valid JSON
            a.csv | PAR1 | a Parquet file
            """)
    void refusesAFileBeforeReadingIt(String name, String text, String message) {
        assertThatThrownBy(() -> read(write(name, text.replace('~', '\n'))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesATruncatedArchiveAndAMissingFile() throws IOException {
        byte[] whole = gzip(CSV);
        Path cut = Files.write(directory.resolve("a.csv.gz"), Arrays.copyOf(whole, whole.length - 10));

        assertThatThrownBy(() -> read(cut))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(directory.resolve("none"))).hasMessageContaining("does not exist");
    }

    @Test
    void continuesAFileThatGrewWithTheDrawsOfOneReading() throws IOException {
        Path file = write("a.csv", "n,s\n1,a\n2,b");
        List<Arrival> inParts = new ArrayList<>(arrivals(file));
        assertThat(read(file)).isEmpty();
        inParts.addAll(arrivals(write("a.csv", "n,s\n1,a\n2,b\n3,c\n")));
        positions.clear();

        assertThat(inParts)
                .extracting(Arrivals::row)
                .hasSize(3)
                .isEqualTo(arrivals(file).stream().map(Arrivals::row).toList());
    }

    @Test
    void continuesFromAnyPosition() throws IOException {
        Path file = write("a.csv", CSV);
        Position afterFirst = arrivals(file).get(0).position();
        positions.put(afterFirst.source(), afterFirst);

        assertThat(read(file)).isEqualTo(ROWS.subList(1, 3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"n,s\n1,A\n2,b\n3,c", "n,s\n1,a\n2,bb", "n,s\n1,a", "s,n\n1,a\n2,b", ""})
    void refusesAFileThatChanged(String text) throws IOException {
        read(write("a.csv", "n,s\n1,a\n2,b"));

        assertThatThrownBy(() -> read(write("a.csv", text)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("--fresh");
    }

    @Test
    void takesTotalForDataWhereItIsNotOnlyTheLastRow() throws IOException {
        assertThat(read(write("a.csv", "s,n\nTotal,1\nShell,2\nTotal,3")))
                .containsExactly("1 Total", "2 Shell", "3 Total");
    }

    @Test
    void knowsAFileThatMoved() throws IOException {
        Path file = write("a.csv", CSV);
        read(file);
        Files.delete(file);

        assertThat(read(Files.write(directory.resolve("a.csv.gz"), gzip(CSV)))).isEmpty();
        assertThat(read(Files.write(directory.resolve("a.csv.gz"), gzip(CSV + "4,d"))))
                .containsExactly("4 d");
    }

    @Test
    void readsEachDataFileOfADirectoryOnceWithDrawsOfItsOwn() throws IOException {
        Files.createSymbolicLink(directory.resolve("link.csv"), write("a.csv", CSV));
        write("b.csv", CSV);
        write("README.md", "About");
        write("_SUCCESS", "");

        assertThat(arrivals(directory))
                .extracting(arrival -> Arrivals.row(arrival).drawBits())
                .hasSize(6)
                .doesNotHaveDuplicates();
        assertThat(notices).singleElement().asString().contains("README.md");
    }

    @Test
    void warnsOfAJsonFieldThatNeverAppears() throws IOException {
        read(write("a.jsonl", "{\"n\":1,\"text\":\"a\"}"));

        assertThat(notices).singleElement().asString().contains("no value for 's'");
    }

    private static byte[] avro(String codec) throws IOException {
        Schema schema = AvroSamples.schema("{'name': 's', 'type': ['null', 'string']}, {'name': 'n', 'type': 'int'}");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataFileWriter<Object> writer = new DataFileWriter<>(new GenericDatumWriter<>(schema))) {
            writer.setCodec(CodecFactory.fromString(codec)).create(schema, bytes, new byte[16]);
            writer.append(AvroSamples.record(schema, "Zürich", 1));
            writer.sync();
            writer.append(AvroSamples.record(schema, "a,\nb", 2));
            writer.append(AvroSamples.record(schema, null, 3));
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "deflate", "snappy", "zstandard", "bzip2"})
    void readsAnAvroContainerOnceAndRefusesOneThatIsCutShort(String codec) throws IOException {
        byte[] whole = avro(codec);
        Path file = Files.write(directory.resolve("a.avro"), whole);
        assertThat(read(file)).isEqualTo(ROWS);
        assertThat(read(file)).isEmpty();

        for (int cut = 1; cut < 25; cut++) {
            Path part = Files.write(directory.resolve("part"), Arrays.copyOf(whole, whole.length - cut));
            assertThatThrownBy(() -> read(part))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("after record 1: it is cut short");
        }
    }

    @Test
    void aDamagedFileIsReadOrRefusedButNeverCrashes() throws IOException {
        String array = "[{\"n\":1,\"s\":\"a]\"},\n{\"n\":2}]";
        Random random = new Random(1);
        for (byte[] clean : List.of(
                CSV.getBytes(StandardCharsets.UTF_8),
                CSV.getBytes(StandardCharsets.UTF_16),
                gzip(CSV),
                array.getBytes(StandardCharsets.UTF_8),
                avro("null"),
                avro("deflate"),
                avro("snappy"))) {
            int refused = 0;
            for (int trial = 0; trial < 300; trial++) {
                positions.clear();
                try {
                    read(Files.write(directory.resolve("damaged"), Damage.of(clean, random)));
                } catch (InvalidInputException e) {
                    refused++;
                }
            }
            assertThat(refused).isBetween(30, 299);
        }
    }
}
