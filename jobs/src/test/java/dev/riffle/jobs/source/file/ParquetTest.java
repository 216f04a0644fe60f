package dev.riffle.jobs.source.file;

import static dev.riffle.jobs.source.file.ParquetSamples.editFooter;
import static dev.riffle.jobs.source.file.ParquetSamples.editPage;
import static dev.riffle.jobs.source.file.ParquetSamples.query;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.jobs.decode.Arrival;
import dev.riffle.jobs.decode.Arrivals;
import dev.riffle.jobs.decode.Damage;
import dev.riffle.jobs.decode.avro.AvroSchemas;
import dev.riffle.store.Position;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.parquet.format.AesGcmV1;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.EncryptionAlgorithm;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Surveys and reads Parquet files as the job does, without a cluster. */
@Tag("slow")
class ParquetTest {
    private static final Path PYARROW = Path.of("src/test/resources/parquet");
    private static final String NUMBERS = "SELECT range AS n FROM range(3)";

    @TempDir
    Path directory;

    private final Map<String, Position> positions = new HashMap<>();
    private final List<String> notices = new ArrayList<>();

    private Path write(String select, String options) {
        return ParquetSamples.write(select, directory.resolve("a.parquet"), options);
    }

    private Definition definition(String columns, String... overrides) {
        return DefinitionReader.parse("{name: t, columns: {" + columns + "}}", directory, List.of(overrides));
    }

    private FileInput survey(Path input, String columns) {
        return FileInput.survey(definition(columns), List.of(input), positions.values(), notices::add);
    }

    /** Each row's values, or why it was rejected. */
    private List<String> read(Path input, String columns, String... overrides) throws IOException {
        Definition definition = definition(columns, overrides);
        FileInput pending = FileInput.survey(definition, List.of(input), positions.values(), notices::add);
        BatchDecoder decoder = new BatchDecoder(definition, pending.files());
        List<Arrival> arrivals = new ArrayList<>();
        for (int file = 0; file < pending.files().size(); file++) {
            PendingFile next = pending.files().get(file);
            try (Batches batches = new Batches(next, file, next.first())) {
                while (!batches.isFinished()) {
                    decoder.flatMap(batches.read(), new ListCollector<>(arrivals));
                }
            }
        }
        assertThat(arrivals).hasSize((int) pending.records());
        arrivals.forEach(arrival -> positions.put(arrival.source(), arrival.position()));
        return arrivals.stream()
                .map(arrival -> Arrivals.row(arrival) == null
                        ? arrival.rejection().reason()
                        : Arrivals.row(arrival).toString().replaceAll("^\\(|\\) u=.*", ""))
                .toList();
    }

    /** Each record as Avro's own reader takes it. */
    private static List<String> records(Path file) throws IOException {
        FileHead head = FileHead.read(file, "UTF-8", Integer.MAX_VALUE, Long.MAX_VALUE);
        GenericDatumReader<Object> reader =
                new GenericDatumReader<>(AvroSchemas.parser().parse(head.schema()));
        List<String> records = new ArrayList<>();
        for (byte[] record : head.records()) {
            records.add(reader.read(null, DecoderFactory.get().binaryDecoder(record, null))
                    .toString()
                    .replace('"', '\''));
        }
        return records;
    }

    private void assertRefused(Path input, String message) {
        assertThatThrownBy(() -> survey(input, "n: long"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(input.getFileName().toString())
                .hasMessageContaining(message);
    }

    private static ColumnMetaData chunk(FileMetaData footer) {
        return footer.getRow_groups().get(0).getColumns().get(0).getMeta_data();
    }

    /** DuckDB's rows, in the spelling of {@link #read}. */
    private static List<String> asDuckDbReads(Path file, String... expressions) {
        List<String> texts = Arrays.stream(expressions)
                .map(expression -> "coalesce((" + expression + ")::VARCHAR, 'null')")
                .toList();
        return query("SELECT concat_ws(', ', " + String.join(", ", texts) + ") FROM '" + file + "'");
    }

    @ParameterizedTest
    @CsvSource({"uncompressed, v1", "snappy, v2", "gzip, v1", "zstd, v2", "lz4, v1"})
    void everyRowIsAsDuckDbReadsIt(String codec, String version) throws IOException {
        Path file = write("""
                SELECT n, CASE WHEN n % 5 > 0 THEN 'é' || n % 7 END AS few, 'x' || n * 7919 AS many, n % 3 = 0 AS b,
                  [n, NULL] AS unread, ((n - 2500) / 100)::DECIMAL(18,2) AS d, n / 4 AS x, DATE '1969-01-01' + n::INT AS day,
                  CASE WHEN n % 4 > 0 THEN {'a': CASE WHEN n % 3 > 0 THEN {'b': n} END} END AS s
                FROM range(5000) t(n)""", "ROW_GROUP_SIZE 2048, COMPRESSION " + codec + ", PARQUET_VERSION " + version);

        assertThat(read(
                        file,
                        "n: long, few: string, many: string, b: boolean, d: 'decimal(18,2)', x: double, day: date,"
                                + " deep: {type: long, from: s.a.b}"))
                .hasSize(5000)
                .isEqualTo(asDuckDbReads(file, "n", "few", "many", "b", "d", "x", "day", "s.a.b"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"v2-pages.parquet", "int96.parquet"})
    void soAreThoseOfArrow(String name) throws IOException {
        Path file = PYARROW.resolve(name);

        assertThat(read(
                                file,
                                "n: long, s: string, b: boolean, x: double, half: double, d: 'decimal(5,2)', t: string, nothing: long")
                        .stream()
                        .map(row -> row.replace("1970-01-01T00:00,", "1970-01-01T00:00:00.000000,")
                                .replaceAll("(:\\d\\d\\.\\d{3}),", "$1000,")))
                .hasSize(300)
                .isEqualTo(asDuckDbReads(
                        file,
                        "n",
                        "s",
                        "b",
                        "x",
                        "half::DOUBLE",
                        "d",
                        "strftime(make_timestamp(epoch_us(t)), '%Y-%m-%dT%H:%M:%S.%f')",
                        "nothing"));
        assertThat(records(file).subList(0, 4))
                .map(record -> record.substring(record.indexOf("'l'")))
                .containsExactly("'l': []}", "'l': [1]}", "'l': [2, null]}", "'l': null}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            -12.34::DECIMAL(9,2) | decimal(9,2) | -12.34
            -1234567890123456.78::DECIMAL(18,2) | decimal(18,2) | -1234567890123456.78
            '-12345678901234567890123456.789'::DECIMAL(38,3) | string | -12345678901234567890123456.789
            -1.5::DECIMAL(38,10) | decimal(9,2) | -1.50
            0.1::FLOAT | double | 0.1
            'NaN'::DOUBLE | double | column v (double): 'NaN' is not a finite number
            (-128)::TINYINT | long | -128
            255::UTINYINT | long | 255
            4294967295::UINTEGER | long | 4294967295
            9223372036854775807::UBIGINT | long | 9223372036854775807
            18446744073709551615::UBIGINT | string | 18446744073709551615
            18446744073709551615::UBIGINT | long | column v (long): '18446744073709551615'
            DATE '0001-01-01' | date | 0001-01-01
            TIMESTAMP_MS '2024-01-01 09:00:00.123' | timestamp | 2024-01-01T00:00:00.123
            TIMESTAMP '2024-01-01 09:00:00.123456' | timestamp | 2024-01-01T00:00:00.123456
            TIMESTAMP_NS '1969-01-01 09:00:00.123456789' | timestamp | 1969-01-01T00:00:00.123456
            TIMESTAMPTZ '2024-01-01 09:00:00.5+00' | timestamp | 2024-01-01T09:00:00.500
            TIMESTAMP 'infinity' | timestamp | column v (timestamp): '9223372036854775807' is outside the years
            TIME '17:45:00.25' | string | 17:45:00.25
            UUID 'f47ac10b-58cc-4372-a567-0e02b2c3d479' | string | f47ac10b-58cc-4372-a567-0e02b2c3d479
            'b'::ENUM('a', 'b') | string | b
            '{"a": 1}'::JSON | string | {"a": 1}
            'text'::BLOB | string | text
            '\\xFF'::BLOB | string | column v: expected a single value, but the Avro type is bytes
            INTERVAL 1 DAY | string | column v: expected a single value
            [1] | long | column v: expected a single value, but the Avro type is array
            NULL | long | null
            repeat('x', 5000000) | string | the record is longer than the limit of 4 MiB
            """)
    void readsEachType(String value, String type, String expected) throws IOException {
        Path file = write("SELECT " + value + " AS v", "");

        assertThat(read(file, "v: '" + type + "'", "source.timezone=Asia/Tokyo"))
                .singleElement()
                .satisfies(row -> assertThat(expected.startsWith("column") ? row.substring(0, expected.length()) : row)
                        .isEqualTo(expected));
    }

    @Test
    void theOlderConvertedTypesCountWhereThereAreNoOthers() throws IOException {
        Path file = editFooter(
                write("SELECT 1.5::DECIMAL(4,1) AS d, TIMESTAMP_MS '2024-01-01 09:00:00' AS t, 'x' AS s", ""),
                footer -> footer.getSchema().forEach(SchemaElement::unsetLogicalType));

        assertThat(read(file, "d: double, t: timestamp, s: string", "source.timezone=Asia/Tokyo"))
                .containsExactly("1.5, 2024-01-01T09:00, x");
    }

    @Test
    void listsAndMapsKeepTheirShape() throws IOException {
        Path file = write("""
                FROM (VALUES
                  ([{'a': 1, 'b': [[1, 2], [], NULL]}, NULL, {'a': NULL, 'b': NULL}], MAP {'k': [1]}, MAP {7: 'x', 8: NULL}),
                  ([], MAP {}, NULL), (NULL, MAP {'k': NULL}, MAP {})) t(l, m, i)""", "");

        assertThat(records(file))
                .containsExactly(
                        "{'l': [{'a': 1, 'b': [[1, 2], [], null]}, null, {'a': null, 'b': null}], 'm': {'k': [1]},"
                                + " 'i': [{'key': 7, 'value': 'x'}, {'key': 8, 'value': null}]}",
                        "{'l': [], 'm': {}, 'i': null}",
                        "{'l': null, 'm': {'k': null}, 'i': []}");
    }

    @Test
    void inOlderListsTheRepeatedFieldIsTheItem() throws IOException {
        Path file = editFooter(write("SELECT [1, 2] AS l", ""), footer -> {
            footer.getSchema().get(2).setName("array");
            chunk(footer).getPath_in_schema().set(1, "array");
        });
        assertThat(records(file)).containsExactly("{'l': [{'element': 1}, {'element': 2}]}");

        editFooter(file, footer -> {
            footer.getSchema().get(1).unsetLogicalType();
            footer.getSchema().get(1).unsetConverted_type();
        });
        assertThat(records(file)).containsExactly("{'l': {'array': [{'element': 1}, {'element': 2}]}}");

        editFooter(file, footer -> footer.getSchema().get(1).setConverted_type(ConvertedType.MAP));
        assertThat(records(file)).containsExactly("{'l': [{'element': 1}, {'element': 2}]}");
    }

    @Test
    void anyNameIsReadAndOnlyTheUsedColumnsAreDecoded() throws IOException {
        Path file =
                write("SELECT 0 AS other, 1 AS \"Unit Price (€)\", 2 AS \"a.b\", {'x y': 3} AS \"1st\", 4 AS UP", "");
        editFooter(file, footer -> chunk(footer).setCodec(CompressionCodec.BROTLI));

        assertThat(read(
                        file,
                        "p: {type: long, from: Unit Price (€)}, q: {type: long, from: a.b}, r: {type: long, from: 1st.x y},"
                                + " up: long, absent: long"))
                .containsExactly("1, 2, 3, 4, null");
        assertThat(notices).singleElement().asString().contains("no value for 'absent'");
        List<Set<String>> names = new ArrayList<>();
        FileInput.read(
                DefinitionReader.parse("{name: t, columns: {up: long, othr: long}}", directory, List.of()),
                file,
                arrival -> names.add(arrival.specimen().fields()));
        assertThat(names.get(0)).contains("UP", "other");
        assertThatThrownBy(() -> survey(file, "other: long"))
                .hasMessageContaining("'other', it is compressed with BROTLI");
        assertRefused(file, "has none of the definition's columns, but other, Unit Price (€)");
    }

    @Test
    void directoriesOfSparkAndHiveGiveTheirValuesAsColumns() throws IOException {
        Path table = ParquetSamples.write(
                "FROM (VALUES (1, DATE '2024-01-01', 'a/b=c+ é%'), (2, DATE '2024-01-02', NULL)) t(n, day, _city)",
                directory.resolve("table"), "PARTITION_BY (day, _city)");
        Files.writeString(table.resolve("_SUCCESS"), "");
        Files.writeString(table.resolve(".part-0.parquet.crc"), "crc");
        ParquetSamples.write(NUMBERS + " LIMIT 0", table.resolve("a-first.snappy.parquet"), "");
        String columns = "n: long, day: date, city: {type: string, from: _city}";

        assertThat(read(table, columns)).containsExactly("1, 2024-01-01, a/b=c+ é%", "2, 2024-01-02, null");
        assertThat(notices.get(0)).contains("a-first.snappy.parquet has no records");
        assertThat(records(table)).containsExactly("{'n': 1, 'day': '2024-01-01', '_city': 'a/b=c+ é%'}");
        positions.clear();
        assertThat(read(table.resolve("day=2024-01-02"), "day: date")).containsExactly("2024-01-02");
    }

    @Test
    void theSameBytesInAnotherPartitionAreOtherRows() throws IOException {
        Path stored = write("SELECT 5 AS n", "");
        Path first = Files.createDirectories(directory.resolve("t/day=1/n=9")).resolve("000000_0");
        Files.copy(stored, first);
        assertThat(read(directory.resolve("t"), "n: long, day: long")).containsExactly("5, 1");

        Files.delete(first);
        Files.createSymbolicLink(
                Files.createDirectory(directory.resolve("t/day=2")).resolve("000000_0"), stored);
        assertThat(read(directory.resolve("t"), "n: long, day: long")).containsExactly("5, 2");
    }

    @ParameterizedTest
    @CsvSource({"_delta_log/0.json, Delta Lake", ".hoodie/hoodie.properties, Hudi", "metadata/v1.metadata.json, Iceberg"
    })
    void aTableWithALogIsRefused(String log, String format) throws IOException {
        write(NUMBERS, "");
        Files.createDirectories(directory.resolve(log).getParent());
        Files.writeString(directory.resolve(log), "{}");

        assertRefused(directory, format + " table");
    }

    @Test
    void aFileCountsOnceWhicheverColumnsAreRead() throws IOException {
        String select = "SELECT range AS n, range + %d AS m FROM range(3)";
        Path file = write(select.formatted(0), "");
        assertThat(read(file, "n: long")).containsExactly("0", "1", "2");
        assertThat(read(file, "n: long, m: long")).isEmpty();

        Path moved = Files.move(file, directory.resolve("moved"));
        assertThat(read(moved, "m: long")).isEmpty();
        assertThat(notices.toString()).contains("has already been read", "is taken for");

        assertRefused(write(select.formatted(1), ""), "has changed since it was read");
    }

    @Test
    void aRestartGoesOnAtItsRowUnlessTheFileHasChanged() throws IOException {
        PendingFile pending = survey(write(NUMBERS, ""), "n: long").files().get(0);
        List<Arrival> arrivals = new ArrayList<>();
        try (Batches batches = new Batches(pending, 0, 3)) {
            new BatchDecoder(definition("n: long"), List.of(pending))
                    .flatMap(batches.read(), new ListCollector<>(arrivals));
        }
        assertThat(arrivals).map(arrival -> Arrivals.row(arrival).value(0)).containsExactly(2L);

        for (String other : List.of("SELECT range + 1 AS n FROM range(3)", "SELECT 'a' AS n FROM range(3)")) {
            write(other, "");
            assertThatThrownBy(() -> {
                        try (Batches batches = new Batches(pending, 0, 1)) {
                            batches.read();
                        }
                    })
                    .hasMessageContaining("changed while it was being read");
        }
    }

    @Test
    void aFileThatIsCutEncryptedOrNoParquetIsRefused() throws IOException {
        Path file = write(NUMBERS, "");
        byte[] clean = Files.readAllBytes(file);
        for (int length = 4; length < clean.length; length++) {
            assertRefused(Files.write(file, Arrays.copyOf(clean, length)), "cut short");
        }
        assertRefused(Files.writeString(file, ""), "does not start as a Parquet file");
        assertRefused(Files.writeString(file, "n\n1\n"), "does not start as a Parquet file");
        assertRefused(Files.writeString(file, "PARE" + "x".repeat(50) + "PARE"), "encrypted");
        assertRefused(
                editFooter(
                        Files.write(file, clean),
                        footer -> footer.setEncryption_algorithm(EncryptionAlgorithm.AES_GCM_V1(new AesGcmV1()))),
                "encrypted");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(clean);
        }
        assertRefused(file, "a Parquet file inside gzip");
        assertThat(read(Files.writeString(directory.resolve("a.csv"), "PARENT,n\nx,1\n"), "n: long"))
                .containsExactly("1");

        byte[] summed = Files.readAllBytes(PYARROW.resolve("v2-pages.parquet"));
        summed[45] ^= 1;
        assertRefused(Files.write(file, summed), "a page does not match its checksum");
    }

    @Test
    void theClaimsOfAFooterAreNotBelieved() throws IOException {
        Path file = write(NUMBERS, "");
        byte[] clean = Files.readAllBytes(file);
        assertRefused(editFooter(file, footer -> footer.setNum_rows(2)), "do not add up to its 2 rows");
        assertRefused(editFooter(file, footer -> footer.getRow_groups().get(0).setNum_rows(2)), "too many values");
        assertRefused(editFooter(file, footer -> chunk(footer).setNum_values(2)), "claims 3 values where 2 are left");
        assertRefused(editFooter(file, footer -> chunk(footer).setData_page_offset(1L << 40)), "where none can be");
        assertRefused(editFooter(file, footer -> footer.getSchema().get(0).setNum_children(1 << 30)), "not a tree");

        Arrays.fill(clean, clean.length - 8, clean.length - 4, (byte) 0x7F);
        assertRefused(Files.write(file, clean), "footer claims 2139062143");
        // A list of two billion fields, and a million structures inside each other.
        for (String footer : List.of("29fcffffffff07", "fc" + "1c".repeat(1 << 20))) {
            byte[] bytes = HexFormat.of().parseHex(footer);
            byte[] magic = "PAR1".getBytes(US_ASCII);
            ByteBuffer whole = ByteBuffer.allocate(bytes.length + 12).put(magic).put(bytes);
            assertRefused(
                    Files.write(
                            file,
                            whole.putInt(Integer.reverseBytes(bytes.length))
                                    .put(magic)
                                    .array()),
                    "footer is damaged");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"uncompressed", "snappy", "gzip", "zstd", "lz4"})
    void norAreTheSizesOfAPage(String codec) throws IOException {
        Path file = write(NUMBERS, "COMPRESSION " + codec);

        assertRefused(
                editPage(file, body -> body, header -> header.setUncompressed_page_size(200_000_000)),
                "does not decompress to the 200000000 bytes");
        assertRefused(editPage(file, body -> body, header -> header.setCompressed_page_size(200_000_000)), "are left");
        assertRefused(editPage(file, body -> body, header -> header.setUncompressed_page_size(-1)), "limit is 256 MiB");
    }

    @ParameterizedTest
    @CsvSource({
        "PLAIN, 05000000 ffffffff01, values in a run",
        "RLE_DICTIONARY, 020000000601 08 ffffffff01, values in a run",
        "DELTA_BINARY_PACKED, 020000000601 8001 04 ffffffff03 00, 1073741823 values",
        "DELTA_BINARY_PACKED, 020000000601 8080808004 04 03 00, values in a block",
        "DELTA_BYTE_ARRAY, 020000000601 8001 04 01 feffffff0f, bytes in a prefix"
    })
    void norTheCountsInsideIt(Encoding encoding, String hex, String message) throws IOException {
        Path file = editPage(
                write(NUMBERS, "COMPRESSION uncompressed"),
                body -> HexFormat.of().parseHex(hex.replace(" ", "")),
                header -> header.setUncompressed_page_size(header.getCompressed_page_size())
                        .getData_page_header()
                        .setEncoding(encoding));

        assertRefused(file, message + (message.endsWith("block") ? " of" : ", which it cannot hold"));
    }

    @Test
    void theOlderLz4IsReadWithHadoopsFramesAndWithout() throws IOException {
        Path file = editFooter(
                write(NUMBERS, "COMPRESSION lz4"), footer -> chunk(footer).setCodec(CompressionCodec.LZ4));
        List<String> bare = records(file);
        int[] size = {0};
        editPage(file, body -> body, header -> size[0] = header.getUncompressed_page_size());
        editPage(
                file,
                body -> ByteBuffer.allocate(body.length + 8)
                        .putInt(size[0])
                        .putInt(body.length)
                        .put(body)
                        .array(),
                header -> {});

        assertThat(records(file)).isEqualTo(bare).containsExactly("{'n': 0}", "{'n': 1}", "{'n': 2}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2"})
    void damageIsRefusedOrLeavesTheNumberOfRows(String version) throws IOException {
        Path file = write(
                "SELECT n, 's' || n % 3 AS s, 'x' || n AS t, [{'a': n % 2 = 0}, NULL] AS l FROM range(40) t(n)",
                "COMPRESSION uncompressed, PARQUET_VERSION " + version);
        byte[] clean = Files.readAllBytes(file);
        Random random = new Random(3);
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++) {
            Files.write(file, Damage.of(clean, random));
            try {
                assertThat(FileHead.read(file, "UTF-8", 1000, Long.MAX_VALUE).records())
                        .hasSize(40);
            } catch (InvalidInputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 1900);
    }
}
